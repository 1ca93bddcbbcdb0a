// The twin of examples/logic/packages.js for logic-solver, which has no cores: it halves the rules, as QuickXplain does.

import Logic from "logic-solver";
import { registry } from "../../../examples/logic/data.js";

const [size = 20, seed] = process.argv.slice(2).map(Number);
const { packages, wanted, pinned } = registry(size, seed);
const releases = packages.flatMap((each) => each.releases);
const idsOf = (each) => each.releases.map(({ id }) => id);
const rules = releases.flatMap(({ id, needs }) =>
  needs.map(({ name, ids }) => ({ name: `${id} needs ${name}`, formula: Logic.or(`-${id}`, ids) })),
);

function solverWith(formulas) {
  const solver = new Logic.Solver();
  const single = packages.map((each) => Logic.atMostOne(idsOf(each)));
  const present = wanted.map((each) => Logic.or(idsOf(each)));
  Logic.disablingAssertions(() => solver.require(single, present, formulas));
  return solver;
}

function blamed(kept, open, hasGrown) {
  if (hasGrown && !switchable.solveAssuming(Logic.and(pinned, kept))) return [];
  if (open.length === 1) return open;
  const [first, second] = [open.slice(0, open.length >> 1), open.slice(open.length >> 1)];
  const late = blamed([...kept, ...first], second, true);
  return [...blamed([...kept, ...late], first, late.length > 0), ...late];
}

const solver = solverWith(rules.map(({ formula }) => formula));
const [ids, ages] = [releases.map(({ id }) => id), releases.map(({ age }) => age)];
const best = solver.minimizeWeightedSum(solver.solve(), ids, ages);
console.log(`releases behind, in all: ${best.getWeightedSum(ids, ages)}`);

const switchable = solverWith(rules.map(({ name, formula }) => Logic.implies(name, formula)));
const names = rules.map(({ name }) => name);
console.log(`${pinned.join(" and ")} clash: ${blamed([], names, false).join("; ")}`);
