// The twin of examples/logic/queens.js for z3-solver.

import { init } from "z3-solver";
import { groups, range } from "../../../examples/logic/data.js";

const size = Number(process.argv[2] ?? 6);
const { AtMost, Bool, Or, Solver, isTrue } = new (await init()).Context("main");
const squares = range(size).flatMap((row) =>
  range(size).map((column) => ({ row, column, queen: Bool.const(`${row},${column}`) })),
);
const solver = new Solver("QF_FD");
const lines = (keyOf) => groups(squares, keyOf).map((line) => line.map(({ queen }) => queen));

for (const line of [...lines(({ row }) => row), ...lines(({ column }) => column)])
  solver.add(AtMost(line, 1), Or(...line));
for (const line of [...lines(({ row, column }) => row + column), ...lines(({ row, column }) => row - column)])
  solver.add(AtMost(line, 1));

const placements = [];
while ((await solver.check()) === "sat") {
  const model = solver.model();
  const chosen = squares.filter(({ queen }) => isTrue(model.eval(queen)));
  placements.push(chosen.map(({ row, column }) => `${row},${column}`).join(" "));
  solver.add(Or(...chosen.map(({ queen }) => queen.not())));
}
console.log(`solutions: ${placements.length}`);
console.log(placements.sort().join("\n"));
process.exit();
