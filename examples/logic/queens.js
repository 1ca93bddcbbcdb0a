// Lists every way to place queens so that none attacks another: node queens.js [SIZE]

import { atMost, exactly, Problem } from "qedsat/logic";
import { groups, range } from "./data.js";

const size = Number(process.argv[2] ?? 6);
const squares = range(size).flatMap((row) => range(size).map((column) => [row, column]));
const problem = new Problem();
const lines = (keyOf) =>
  groups(squares, keyOf).map((line) => line.map((square) => problem.bool(`${square}`)));

for (const line of [...lines(([row]) => row), ...lines(([, column]) => column)])
  problem.require(exactly(1, line));
for (const line of [...lines(([row, column]) => row + column), ...lines(([row, column]) => row - column)])
  problem.require(atMost(1, line));

const placements = [];
for await (const { chosen } of problem.models()) placements.push(chosen.join(" "));
console.log(`solutions: ${placements.length}`);
console.log(placements.sort().join("\n"));
