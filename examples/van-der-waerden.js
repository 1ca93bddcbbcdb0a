// Writes iCNF for `qedsat --cubes`: can 1 to NUMBERS be coloured so that the first colour has no arithmetic progression
// of FIRST numbers, and the second none of SECOND? The cubes are all colourings of the numbers in the middle.
//
//   node examples/van-der-waerden.js NUMBERS FIRST SECOND MIDDLE > problem.icnf
//
// Without MIDDLE it writes plain DIMACS, for a proof checker.

import { vanDerWaerden } from "qedsat/spec";

const [numbers, first, second, middle] = process.argv.slice(2).map(Number);
const clauses = vanDerWaerden(numbers, first, second);
console.log(middle ? "p inccnf" : `p cnf ${numbers} ${clauses.length}`);
for (const clause of clauses) console.log(`${clause.join(" ")} 0`);

const start = ((numbers - middle) >> 1) + 1;
for (let colours = 0; colours < 2 ** middle; colours++) {
  const cube = Array.from({ length: middle }, (_, bit) => ((colours >> bit) & 1 ? 1 : -1) * (start + bit));
  console.log(`a ${cube.join(" ")} 0`);
}
