// The search among the clauses near a lemma saves work where lemmas share a literal, and changes no lemma's validity.

import { afterEach, expect, test, vi } from "vitest";
import { definitions, ring, sharedLiteral } from "../../bench/linearity/formulas.js";
import { Neighbourhood } from "../../checker/file/elaborator/neighbourhood.js";
import { Propagator } from "../../checker/file/elaborator/propagate.js";
import { range, seededRandom } from "../../spec/random.js";
import { check } from "../support/checking.js";
import { damagedSteps, randomDratCase, writeDrat } from "../support/drat-proofs.js";
import { ENCODINGS, solve } from "../support/solving.js";

afterEach(() => vi.restoreAllMocks());

const withProof = ({ clauses, lemmas }) => [
  clauses,
  lemmas.map((lemma) => `${[...lemma, 0].join(" ")}\n`).join(""),
];

/** How many watches full propagation comes to in the check. */
async function visitsOf(clauses, proof) {
  const { propagate } = Propagator.prototype;
  let visits = 0;
  const spy = vi.spyOn(Propagator.prototype, "propagate").mockImplementation(function (start) {
    const conflict = propagate.call(this, start);
    visits += this.visits;
    return conflict;
  });
  expect((await check(clauses, proof)).verdict.status).toBe("verified");
  spy.mockRestore();
  return visits;
}

test.each([
  ["RUP lemmas share a literal", (size) => withProof(sharedLiteral(size))],
  ["RAT lemmas share a literal", (size) => withProof(definitions(size))],
  ["we have refuted a ring", (size) => [ring(size), solve(ring(size), { proof: ENCODINGS[0] }).proof]],
])("the work at most doubles with the size where %s", async (_, caseOf) => {
  const [small, large] = [await visitsOf(...caseOf(3000)), await visitsOf(...caseOf(6000))];
  expect(large / small).toBeLessThan(2.5);
});

test("a proof has the same verdict on every step if the neighbourhood is searched whenever it can be", async () => {
  const { noteFullPropagation } = Neighbourhood.prototype;
  const met = { verified: 0, refused: 0, nearbyConflicts: 0 };
  for (const seed of range(300)) {
    const { clauses, steps } = randomDratCase(seed, "specified");
    const proof = writeDrat(seed % 2 === 0 ? steps : damagedSteps(seededRandom(seed), steps), "text");
    const settings = {
      deletions: "specified",
      everyStep: true,
      format: { format: "drat", encoding: "text" },
    };
    const { verdict: expected } = await check(clauses, proof, settings);
    const searches = vi.spyOn(Neighbourhood.prototype, "propagate");
    vi.spyOn(Neighbourhood.prototype, "noteFullPropagation").mockImplementation(function (_, ...rest) {
      return noteFullPropagation.call(this, 1 << 20, ...rest);
    });
    const { verdict } = await check(clauses, proof, settings);
    expect([verdict.status, verdict.refusal], `seed ${seed}`).toEqual([expected.status, expected.refusal]);
    met[verdict.status === "verified" ? "verified" : "refused"]++;
    met.nearbyConflicts += searches.mock.results.filter(({ value }) => value > 0).length;
    vi.restoreAllMocks();
  }
  expect(Math.min(...Object.values(met))).toBeGreaterThan(20);
});
