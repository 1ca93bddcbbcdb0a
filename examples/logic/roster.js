// Fills each shift at the least cost, within the limits of each nurse: node roster.js [NURSES] [DAYS] [SEED]

import { atMost, exactly, Problem, sum, times } from "qedsat/logic";
import { groups, offers } from "./data.js";

const [nurses = 4, days = 3, seed] = process.argv.slice(2).map(Number);
const all = offers(nurses, days, seed);
const problem = new Problem();
const taken = (some) => some.map(({ id }) => problem.bool(id));

for (const shift of groups(all, ({ day, shift }) => `${day} ${shift}`))
  problem.require(exactly(Math.floor(nurses / 4), taken(shift)));
for (const own of groups(all, ({ nurse }) => nurse)) {
  problem.require(atMost(Math.ceil(0.8 * days), taken(own)));
  for (const day of groups(own, ({ day }) => day)) problem.require(atMost(1, taken(day)));
  // A night, and the next day's other shifts.
  for (const rest of groups(own, ({ day, shift }) => day + (shift === "night")))
    problem.require(atMost(1, taken(rest)));
}

const best = await problem.minimize(sum(all.map(({ id, cost }) => times(cost, problem.bool(id)))));
console.log(`least cost: ${best.cost}`);
console.log(best.chosen.join("\n"));
