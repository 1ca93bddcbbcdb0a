// Installs the newest releases that fit together, and says why two pinned ones cannot: node packages.js [SIZE] [SEED]

import { atMost, implies, or, Problem, sum, times } from "qedsat/logic";
import { registry } from "./data.js";

const [size = 20, seed] = process.argv.slice(2).map(Number);
const { packages, wanted, pinned } = registry(size, seed);
const releases = packages.flatMap((each) => each.releases);
const problem = new Problem();
const has = (id) => problem.bool(id);
const anyRelease = (each) => each.releases.map(({ id }) => has(id));

for (const each of packages) problem.require(atMost(1, anyRelease(each)));
for (const each of wanted) problem.require(or(anyRelease(each)));
for (const { id, needs } of releases)
  for (const { name, ids } of needs)
    problem.require(implies(has(id), or(ids.map(has))), `${id} needs ${name}`);

const { cost } = await problem.minimize(sum(releases.map(({ id, age }) => times(age, has(id)))));
console.log(`releases behind, in all: ${cost}`);

const { rules } = await problem.explain({ assume: pinned.map(has) });
console.log(`${pinned.join(" and ")} clash: ${rules.join("; ")}`);
