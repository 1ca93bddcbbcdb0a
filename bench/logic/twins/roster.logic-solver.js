// The twin of examples/logic/roster.js for logic-solver.

import Logic from "logic-solver";
import { groups, offers } from "../../../examples/logic/data.js";

const [nurses = 4, days = 3, seed] = process.argv.slice(2).map(Number);
const all = offers(nurses, days, seed);
const solver = new Logic.Solver();
const taken = (some) => some.map(({ id }) => id);

for (const shift of groups(all, ({ day, shift }) => `${day} ${shift}`))
  solver.require(Logic.equalBits(Logic.sum(taken(shift)), Logic.constantBits(Math.floor(nurses / 4))));
for (const own of groups(all, ({ nurse }) => nurse)) {
  solver.require(Logic.lessThanOrEqual(Logic.sum(taken(own)), Logic.constantBits(Math.ceil(0.8 * days))));
  for (const day of groups(own, ({ day }) => day)) solver.require(Logic.atMostOne(taken(day)));
  // A night, and the next day's other shifts.
  for (const rest of groups(own, ({ day, shift }) => day + (shift === "night")))
    solver.require(Logic.atMostOne(taken(rest)));
}

const costs = all.map(({ cost }) => cost);
const best = solver.minimizeWeightedSum(solver.solve(), taken(all), costs);
console.log(`least cost: ${best.getWeightedSum(taken(all), costs)}`);
console.log(best.getTrueVars().join("\n"));
