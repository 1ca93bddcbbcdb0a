// A recursive clause minimizer, in the form that `qedsat fuzz --minimizer` tests:
// one JSON trail a line in, one clause a line out.

import { createInterface } from "node:readline";

function minimize({ trail, clause }) {
  // Going along the trail, collect the literals that must be false if the clause is.
  const falsified = new Set(clause);
  const redundant = new Set();
  for (const { literal, reason } of trail) {
    if (reason?.every((other) => other === literal || falsified.has(other))) {
      falsified.add(-literal);
      redundant.add(-literal);
    }
  }
  return clause.filter((literal) => !redundant.has(literal));
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(minimize(JSON.parse(line))));
}
