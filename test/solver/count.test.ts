// Counting, on pigeonhole problems in disguise. The kernel checks every step of every run here.

import { expect, test } from "vitest";
import { below, distinctBelow, range, renaming, seededRandom } from "../../spec/random.js";
import {
  AT_MOST_ONE_ENCODINGS,
  encodedPigeons,
  pigeonhole,
  satisfies,
  shuffled,
} from "../support/formulas.js";
import { ENCODINGS, ENGINES, solve } from "../support/solving.js";
import { only } from "../support/techniques.js";

const COUNTING = only({ count: true, countHoles: 2 });

/** A random graph with a clique planted in it. Its variables are renamed and its clauses shuffled. */
function colouring(seed, { vertices, colours, clique, density, forbidden = 0 }) {
  const random = seededRandom(seed);
  const rename = renaming(seed, vertices * colours);
  const has = (vertex, colour) => rename(vertex * colours + colour + 1);
  const planted = new Set(distinctBelow(random, vertices, clique));
  const clauses = range(vertices).flatMap((vertex) => [
    range(colours).map((colour) => has(vertex, colour)),
    ...range(vertex)
      .filter((other) => (planted.has(vertex) && planted.has(other)) || random() < density)
      .flatMap((other) => range(colours).map((colour) => [-has(vertex, colour), -has(other, colour)])),
  ]);
  for (const _ of range(forbidden)) clauses.push([-has(below(random, vertices), below(random, colours))]);
  return distinctBelow(random, clauses.length, clauses.length).map((index) => clauses[index]);
}

test("by default, both builds refute nine holes without a conflict and with the same proof", () => {
  const answers = ENGINES.map((engine) =>
    solve(pigeonhole(9), { engine, proof: ENCODINGS[3], conflictLimit: 0 }),
  );
  for (const answer of answers)
    expect(answer).toMatchObject({ status: "unsat", certified: true, statistics: { pigeons: 10 } });
  expect(answers[0].proof.equals(answers[1].proof)).toBe(true);
});

test.each([
  ["too few holes", 8, {}],
  ["the switch off", 9, { count: false }],
])("with %s, the formula is left to the search", (_name, holes, options) => {
  const { status, statistics } = solve(pigeonhole(holes), { engine: "wasm", options, conflictLimit: 10 });
  expect([status, statistics.pigeons]).toEqual(["unknown", 0]);
});

test("sixteen holes are too many for a proof without RAT steps", () => {
  const { status, statistics } = solve(pigeonhole(16), { engine: "wasm", conflictLimit: 10 });
  expect([status, statistics.withheldRefutations > 0]).toEqual(["unknown", true]);
});

test.each(range(5))(
  "a clique of 11 among 60 vertices is found to need more than 10 colours, seed %i",
  (seed) => {
    const clauses = colouring(seed, { vertices: 60, colours: 10, clique: 11, density: 0.3 });
    const answer = solve(clauses, { engine: "wasm", conflictLimit: 0 });
    expect(answer).toMatchObject({ status: "unsat", certified: true, statistics: { pigeons: 11 } });
  },
);

test("with RAT steps, a clique may need more than 15 colours", () => {
  const clauses = colouring(1, { vertices: 40, colours: 18, clique: 19, density: 0.3 });
  const answer = solve(clauses, { engine: "wasm", options: { rat: true }, conflictLimit: 0 });
  expect(answer).toMatchObject({ status: "unsat", certified: true, statistics: { pigeons: 19 } });
});

test.each(AT_MOST_ONE_ENCODINGS)(
  "without RAT steps, it refutes nine holes in the %s encoding",
  (encoding) => {
    const { status, statistics } = solve(shuffled(encodedPigeons(10, 9, encoding), 1), { conflictLimit: 0 });
    expect([status, statistics.pigeons, statistics.proofSteps.summed]).toEqual(["unsat", 10, 0]);
  },
);

test("clauses that fill each hole do not hide the pigeons, even if they come first", () => {
  const [pigeons, exclusions] = [pigeonhole(9).slice(0, 10), pigeonhole(9).slice(10)];
  const holes = range(9).map((hole) => pigeons.map((pigeon) => pigeon[hole]));
  const answer = solve([...holes, ...pigeons, ...exclusions], { conflictLimit: 0 });
  expect(answer).toMatchObject({ status: "unsat", certified: true, statistics: { pigeons: 10 } });
});

test("one missing exclusion lets the pigeons in, whichever it is", () => {
  const clauses = pigeonhole(4);
  for (let missing = 5; missing < clauses.length; missing++) {
    const answer = solve(clauses.toSpliced(missing, 1), { options: COUNTING });
    expect(answer).toMatchObject({ status: "sat", statistics: { pigeons: 0 } });
  }
});

test("with colours forbidden here and there, it agrees with the search", () => {
  const seen = { counted: 0, searched: 0, sat: 0 };
  for (const seed of range(400)) {
    const colours = 2 + (seed % 4);
    const shape = {
      vertices: 9,
      colours,
      clique: colours + (seed % 3) - 1,
      density: 0.3,
      forbidden: seed % 7,
    };
    const clauses = colouring(seed, shape);
    const { status, model, statistics } = solve(clauses, { options: COUNTING });
    expect(status, `seed ${seed}`).toBe(solve(clauses, { options: only() }).status);
    if (status === "sat") expect(satisfies(clauses, model)).toBe(true);
    seen[status === "sat" ? "sat" : statistics.pigeons > 0 ? "counted" : "searched"]++;
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
});
