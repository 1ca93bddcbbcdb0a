// The twin of examples/logic/packages.js for z3-solver.

import { init } from "z3-solver";
import { registry } from "../../../examples/logic/data.js";

const [size = 20, seed] = process.argv.slice(2).map(Number);
const { packages, wanted, pinned } = registry(size, seed);
const releases = packages.flatMap((each) => each.releases);
const { AtMost, Bool, Implies, Optimize, Or, Solver, isTrue } = new (await init()).Context("main");
const variables = new Map(releases.map(({ id }) => [id, Bool.const(id)]));
const has = (id) => variables.get(id);
const anyRelease = (each) => each.releases.map(({ id }) => has(id));

const [optimizer, solver] = [new Optimize(), new Solver("QF_FD")];
const switches = [];
for (const each of [optimizer, solver]) {
  for (const one of packages) each.add(AtMost(anyRelease(one), 1));
  for (const one of wanted) each.add(Or(...anyRelease(one)));
}
for (const { id, needs } of releases)
  for (const { name, ids } of needs) {
    const rule = Implies(has(id), Or(...ids.map(has)));
    switches.push(Bool.const(`${id} needs ${name}`));
    optimizer.add(rule);
    solver.add(Implies(switches.at(-1), rule));
  }

for (const { id, age } of releases) if (age > 0) optimizer.addSoft(has(id).not(), age);
await optimizer.check();
const model = optimizer.model();
const cost = releases.reduce((total, { id, age }) => total + (isTrue(model.eval(has(id))) ? age : 0), 0);
console.log(`releases behind, in all: ${cost}`);

solver.set("core.minimize", true);
solver.add(...pinned.map(has));
await solver.check(...switches);
console.log(`${pinned.join(" and ")} clash: ${[...solver.unsatCore()].join("; ")}`);
process.exit();
