// The twin of examples/logic/queens.js for logic-solver.

import Logic from "logic-solver";
import { groups, range } from "../../../examples/logic/data.js";

const size = Number(process.argv[2] ?? 6);
const squares = range(size).flatMap((row) => range(size).map((column) => [row, column]));
const solver = new Logic.Solver();
const lines = (keyOf) => groups(squares, keyOf).map((line) => line.map((square) => `${square}`));

for (const line of [...lines(([row]) => row), ...lines(([, column]) => column)])
  solver.require(Logic.exactlyOne(line));
for (const line of [...lines(([row, column]) => row + column), ...lines(([row, column]) => row - column)])
  solver.require(Logic.atMostOne(line));

const placements = [];
for (let solution = solver.solve(); solution; solution = solver.solve()) {
  placements.push(solution.getTrueVars().join(" "));
  solver.forbid(Logic.and(solution.getTrueVars()));
}
console.log(`solutions: ${placements.length}`);
console.log(placements.sort().join("\n"));
