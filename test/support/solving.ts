// Runs the solver in this process, with the plain build's assertions on.

import { solving } from "../../app/single-session.js";
import { runToEnd } from "../../base/task.js";
import { SealedFormula } from "../../checker/kernel/index.js";
import { checkState } from "../../solver/host/check-state.js";
import { parseOptions } from "../../solver/host/schema.js";
import { Observer } from "../../solver/observer.js";
import { enableAssertions } from "../../wasm/target.js";
import { toFormula } from "./formulas.js";

enableAssertions();

/** From here on, every plain engine in this test file has its whole state checked after each pass. */
export function enableStateChecks() {
  Observer.prototype.passEnded = checkState;
}

/** So small that tiny formulas reach every technique that is on by default. */
export const TINY_DEFAULTS = { simplifyInterval: 1, reduceInterval: 1, modeInterval: 2, rephaseInterval: 1 };

/** The same with the paper's vivification, which its intervals choose in place of `full`. */
export const TINY_INTERVALS = { ...TINY_DEFAULTS, vivifyInterval: 1, vivifyIncrement: 1 };

export const ENGINES = ["wasm", "js"] as const;

export const ENCODINGS = [
  { format: "drat", encoding: "text" },
  { format: "drat", encoding: "binary" },
  { format: "lrat", encoding: "text" },
  { format: "lrat", encoding: "binary" },
] as const;

export function solve(
  clauses,
  { options = {}, engine = "js", check = true, proof, conflictLimit, traceListener, assumptions } = {},
) {
  const chunks = [];
  const formula = SealedFormula.of(toFormula(clauses));
  const answer = runToEnd(
    solving(assumptions ? formula.assuming(Int32Array.from(assumptions)) : formula, {
      options: parseOptions(options),
      engine,
      check,
      conflictLimit,
      traceListener,
      proof: proof && { ...proof, write: (bytes) => chunks.push(bytes.slice()) },
    }),
  );
  return { ...answer, proof: Buffer.concat(chunks) };
}

/** The steps of a text LRAT proof. */
export function parseLrat(text) {
  const lines = String(text).split("\n").slice(0, -1);
  return lines.map((line) => {
    const [id, ...numbers] = line.split(" ").map(Number);
    if (line.includes("d")) return { deleted: numbers.slice(1, -1) };
    const zero = numbers.indexOf(0);
    return { id, lemma: numbers.slice(0, zero), hints: numbers.slice(zero + 1, -1) };
  });
}
