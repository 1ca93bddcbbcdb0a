// The twin of examples/logic/roster.js for z3-solver.

import { init } from "z3-solver";
import { groups, offers } from "../../../examples/logic/data.js";

const [nurses = 4, days = 3, seed] = process.argv.slice(2).map(Number);
const all = offers(nurses, days, seed);
const { AtLeast, AtMost, Bool, Optimize, isTrue } = new (await init()).Context("main");
const optimizer = new Optimize();
const taken = (some) => some.map(({ id }) => Bool.const(id));

for (const shift of groups(all, ({ day, shift }) => `${day} ${shift}`))
  optimizer.add(...[AtLeast, AtMost].map((bound) => bound(taken(shift), Math.floor(nurses / 4))));
for (const own of groups(all, ({ nurse }) => nurse)) {
  optimizer.add(AtMost(taken(own), Math.ceil(0.8 * days)));
  for (const day of groups(own, ({ day }) => day)) optimizer.add(AtMost(taken(day), 1));
  // A night, and the next day's other shifts.
  for (const rest of groups(own, ({ day, shift }) => day + (shift === "night")))
    optimizer.add(AtMost(taken(rest), 1));
}

for (const { id, cost } of all) optimizer.addSoft(Bool.const(id).not(), cost);
await optimizer.check();
const model = optimizer.model();
const chosen = all.filter(({ id }) => isTrue(model.eval(Bool.const(id))));
console.log(`least cost: ${chosen.reduce((total, { cost }) => total + cost, 0)}`);
console.log(chosen.map(({ id }) => id).join("\n"));
process.exit();
