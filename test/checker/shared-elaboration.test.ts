// Elaborators that share a DRAT proof, taking turns on one thread. So each seed is one schedule, and repeats.

import { afterEach, expect, test, vi } from "vitest";
import { Elaboration } from "../../checker/file/elaboration.js";
import { help } from "../../checker/file/shared/helpers.js";
import { below, range, seededRandom } from "../../spec/random.js";
import { check } from "../support/checking.js";
import { damagedSteps, randomDratCase, writeDrat } from "../support/drat-proofs.js";
import { bruteForce } from "../support/formulas.js";

// Elaborators then pause after each check, so that the turns of a small proof interleave.
vi.mock("../../checker/file/elaboration.js", async (original) => ({
  ...(await original()),
  STEPS_BETWEEN_PAUSES: 3,
}));
afterEach(() => vi.restoreAllMocks());

function takingTurns(seed, isBroken = false) {
  const random = seededRandom(seed);
  const helpers = {
    count: 1 + below(random, 3),
    words: 0,
    start(task, onSteps) {
      const passes = range(helpers.count).map((index) => help(task, index + 1));
      helpers.poll = () => {
        for (const [index, pass] of passes.entries()) {
          for (let turns = below(random, 4); turns > 0; turns--) {
            const { done, value } = pass.next();
            if (done) break;
            helpers.words += value.words.length;
            onSteps(index + 1, value);
          }
        }
        return !isBroken;
      };
      helpers.poll();
    },
    close() {},
  };
  return { helpers, threads: { kernels: () => undefined, elaborators: () => helpers } };
}

function caseOf(seed) {
  const deletions = seed % 2 === 0 ? "operational" : "specified";
  const settings = { deletions, everyStep: seed % 5 === 0, format: { format: "drat", encoding: "text" } };
  return { ...randomDratCase(seed, deletions), settings };
}

test("they verify each valid proof without falling back on one elaborator", async () => {
  const replay = vi.spyOn(Elaboration.prototype, "replay");
  const met = { helped: 0, withRat: 0 };
  for (const seed of range(600)) {
    const { clauses, steps, settings } = caseOf(seed);
    const proof = writeDrat(steps, "text");
    if ((await check(clauses, proof, { ...settings, everyStep: true })).verdict.status !== "verified")
      continue;
    const { helpers, threads } = takingTurns(seed);
    const { verdict } = await check(clauses, proof, { ...settings, threads });
    expect([verdict.status, replay.mock.calls.length], `seed ${seed}`).toEqual(["verified", 0]);
    met.helped += Number(helpers.words > 0);
    met.withRat += Number(helpers.words > 0 && verdict.ratLemmas > 0);
  }
  expect(Math.min(met.helped, met.withRat)).toBeGreaterThan(20);
});

test("they refuse a damaged proof in the words of one elaborator, and refute no satisfiable formula", async () => {
  let refusals = 0;
  for (const seed of range(300)) {
    const { clauses, steps, settings } = caseOf(seed);
    const proof = writeDrat(damagedSteps(seededRandom(seed), steps), "text");
    const { verdict: alone } = await check(clauses, proof, settings);
    const { verdict } = await check(clauses, proof, { ...settings, threads: takingTurns(seed).threads });
    // They may find a refutation that does without the invalid lemma.
    if (verdict.status === "verified" && !settings.everyStep) expect(bruteForce(clauses)).toBe(false);
    else expect([verdict.status, verdict.refusal], `seed ${seed}`).toEqual([alone.status, alone.refusal]);
    refusals += Number(verdict.status === "not verified");
  }
  expect(refusals).toBeGreaterThan(50);
});

test("if a helper fails, one elaborator does the work", async () => {
  for (const seed of range(30)) {
    const { clauses, steps, settings } = caseOf(seed);
    const proof = writeDrat(steps, "text");
    const { threads } = takingTurns(seed, true);
    expect(await check(clauses, proof, { ...settings, threads })).toEqual(
      await check(clauses, proof, settings),
    );
  }
});
