// A command line for npm's logic-solver, in plain JavaScript so that its time includes no compiling.
// Clauses go straight to its MiniSat, which spares it the time of its formula layer.

import { readFileSync } from "node:fs";
import MiniSat from "logic-solver/minisat_wrapper.js";

function solve(text) {
  const solver = new MiniSat();
  let clause = [];
  for (const line of text.split("\n")) {
    if (line.startsWith("%")) break;
    if (/^\s*[cp]/.test(line)) continue;
    for (const word of line.match(/\S+/g) ?? []) {
      if (word !== "0") clause.push(Number(word));
      else if (solver.addClause(clause)) clause = [];
      else return undefined;
    }
  }
  return solver.solve() ? solver.getSolution() : undefined;
}

try {
  const values = solve(readFileSync(process.argv[2], "latin1"));
  const model = values?.slice(1).map((isTrue, index) => (isTrue ? index + 1 : -index - 1));
  console.log(model ? `s SATISFIABLE\nv ${model.join(" ")} 0` : "s UNSATISFIABLE");
  process.exitCode = model ? 10 : 20;
} catch (error) {
  // Its heap is fixed at 64 MB, and it aborts when that is full.
  if (!String(error).startsWith("abort(")) throw error;
  console.log("s UNKNOWN");
}
