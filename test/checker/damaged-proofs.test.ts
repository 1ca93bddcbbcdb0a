// Random proofs, whole and damaged, against the definitions. Each test counts the kinds of case
// that it met, so that a generator which stops making one is noticed.

import fc from "fast-check";
import { expect, test } from "vitest";
import { checkProof } from "../../api/index.js";
import { dratOutcomes } from "../../spec/drat.js";
import { isValidStep } from "../../spec/lrat.js";
import { below } from "../../spec/random.js";
import { check, clausesOfCore, joined } from "../support/checking.js";
import { damagedBytes, damagedSteps, randomDratCase, writeDrat, writeLrat } from "../support/drat-proofs.js";
import { bruteForce, seededRandom } from "../support/formulas.js";
import { forAllAsync } from "../support/property.js";
import { ENGINES, parseLrat } from "../support/solving.js";

const TEXT_DRAT = { format: "drat", encoding: "text" };

const plans = fc.record({
  seed: fc.noBias(fc.noShrink(fc.nat())),
  damages: fc.nat(2),
  deletions: fc.constantFrom("operational", "specified"),
  encoding: fc.constantFrom("text", "binary"),
  engine: fc.constantFrom(...ENGINES),
  everyStep: fc.boolean(),
});

function damaged({ seed, damages }, proof, damage) {
  const random = seededRandom(seed + 1);
  return Array.from({ length: damages }).reduce((sofar) => damage(random, sofar), proof);
}

function dratCase(plan) {
  const { clauses, steps } = randomDratCase(plan.seed, plan.deletions);
  return { clauses, steps: damaged(plan, steps, damagedSteps) };
}

/** Our LRAT for the first case from this seed on that is refuted. */
async function lratCase({ seed, deletions }) {
  for (let next = seed; next < seed + 100; next++) {
    const { clauses, steps } = randomDratCase(next, deletions);
    const settings = { deletions, format: TEXT_DRAT, wantsExtracts: true };
    const { extracts } = await check(clauses, writeDrat(steps, "text"), settings);
    if (extracts)
      return { clauses, steps: parseLrat(joined(extracts.steps({ format: "lrat", encoding: "text" }))) };
  }
  throw new Error("no case is refuted");
}

function tally(...kinds) {
  const counts = Object.fromEntries(kinds.map((kind) => [kind, 0]));
  return {
    note: (kind, isMet = true) => (counts[kind] += Number(isMet)),
    rarest: () => Math.min(...Object.values(counts)),
    toString: () => JSON.stringify(counts),
  };
}

/** Returns all that can be written, after checking it. */
async function checkedOutputs(clauses, extracts, { encoding, engine }, deletions) {
  const outputs = {
    core: joined(extracts.core()),
    drat: joined(extracts.steps({ format: "drat", encoding })),
    lrat: joined(extracts.steps({ format: "lrat", encoding })),
  };
  const core = clausesOfCore(outputs.core);
  expect(bruteForce(core), "the core is satisfiable").toBe(false);
  expect(clauses.map(String)).toEqual(expect.arrayContaining(core.map(String)));
  for (const [formula, format] of [
    [clauses, "lrat"],
    [clauses, "drat"],
    [core, "drat"],
  ]) {
    const { verdict } = await check(formula, outputs[format], { engine, deletions, name: `p.${format}` });
    expect(verdict.refusal?.message ?? verdict.status, format).toBe("verified");
  }
  return outputs;
}

test("with every step checked, a DRAT proof has the spec's verdict and its earliest fault", async () => {
  const met = tally("verified", "derivation", "not verified", "RAT", "ignored deletions");
  await forAllAsync(plans, 250, async (plan) => {
    const { clauses, steps: all } = dratCase(plan);
    const steps = plan.seed % 4 === 0 ? all.slice(0, all.length >> 1) : all;
    const rules = { deletions: plan.deletions, rupOnly: plan.seed % 7 === 0 };
    const { encoding, engine } = plan;
    const settings = { ...rules, engine, everyStep: true, format: { format: "drat", encoding } };
    const { verdict } = await check(clauses, writeDrat(steps, encoding), settings);

    const placeOf = (index) =>
      encoding === "text" ? index + 1 : writeDrat(steps.slice(0, index), encoding).length;
    const allowed = [...dratOutcomes(clauses, steps, rules)].map((outcome) =>
      typeof outcome === "number" ? placeOf(outcome) : outcome.replace("refutation", "verified"),
    );
    expect(allowed).toContain(verdict.refusal?.line ?? verdict.refusal?.offset ?? verdict.status);
    met.note(verdict.status);
    met.note("RAT", verdict.ratLemmas > 0);
    met.note("ignored deletions", verdict.ignoredDeletions > 0);
  });
  expect(met.rarest(), `${met}`).toBeGreaterThan(15);
});

test("both builds verify each valid DRAT proof, refute no satisfiable formula, and write the same sound outputs", async () => {
  const met = tally("verified", "not verified", "satisfiable", "RAT");
  await forAllAsync(plans, 100, async (plan) => {
    const { clauses, steps } = dratCase(plan);
    const { deletions, encoding, everyStep } = plan;
    const settings = { deletions, everyStep, format: { format: "drat", encoding }, wantsExtracts: true };
    const proof = writeDrat(steps, encoding);
    const [plain, wasm] = await Promise.all(
      ["js", "wasm"].map((engine) => check(clauses, proof, { ...settings, engine })),
    );
    expect(wasm.verdict).toEqual(plain.verdict);
    const { status, ratLemmas } = plain.verdict;
    if (status === "verified") {
      const outputs = await checkedOutputs(clauses, plain.extracts, plan, deletions);
      for (const form of ["core", "drat", "lrat"])
        expect(
          joined(
            form === "core" ? wasm.extracts.core() : wasm.extracts.steps({ format: form, encoding }),
          ).equals(outputs[form]),
          form,
        ).toBe(true);
    } else {
      expect([...dratOutcomes(clauses, steps, { deletions, rupOnly: false })]).not.toEqual(["refutation"]);
      expect(plain.extracts).toBeUndefined();
      met.note("satisfiable", bruteForce(clauses));
    }
    met.note("verified", status === "verified");
    met.note("not verified", status === "not verified");
    met.note("RAT", ratLemmas > 0 && !everyStep);
  });
  expect(met.rarest(), `${met}`).toBeGreaterThan(5);
});

function lratStatus(clauses, steps) {
  const live = new Map(clauses.map((clause, index) => [index + 1, clause]));
  for (const step of steps) {
    for (const id of step.deleted ?? []) live.delete(id);
    if (step.deleted) continue;
    if (!isValidStep(live, step)) return "not verified";
    if (step.lemma.length === 0) return "verified";
    live.set(step.id, step.lemma);
  }
  return "derivation";
}

test("a damaged LRAT proof has the spec's verdict, and sound outputs if verified", async () => {
  const met = tally("verified", "not verified", "RAT");
  await forAllAsync(plans, 60, async (plan) => {
    const { clauses, steps: whole } = await lratCase(plan);
    const steps = damaged(plan, whole, damagedSteps);
    const format = { format: "lrat", encoding: plan.encoding };
    const settings = { format, everyStep: true, wantsExtracts: true };
    const { verdict, extracts } = await check(clauses, writeLrat(steps, plan.encoding), settings);
    expect(verdict.status).toBe(lratStatus(clauses, steps));
    // LRAT obeys every deletion, and a RAT step may depend on that.
    if (extracts) await checkedOutputs(clauses, extracts, plan, "specified");
    met.note("verified", verdict.status === "verified");
    met.note("not verified", verdict.status === "not verified");
    met.note("RAT", verdict.ratLemmas > 0);
  });
  expect(met.rarest(), `${met}`).toBeGreaterThan(5);
});

test("an LRAT proof has the same verdict under ids of more than 32 bits", async () => {
  const met = tally("verified", "not verified");
  await forAllAsync(plans, 60, async (plan) => {
    const { clauses, steps: whole } = await lratCase(plan);
    const widened = (id) => (Math.abs(id) > clauses.length ? id * [2 ** 25, 2 ** 32][plan.seed % 2] : id);
    const steps = damaged(plan, whole, damagedSteps).map(({ deleted, id, lemma, hints }) =>
      deleted ? { deleted: deleted.map(widened) } : { id: widened(id), lemma, hints: hints.map(widened) },
    );
    const settings = { format: { format: "lrat", encoding: plan.encoding }, everyStep: true };
    const { verdict } = await check(clauses, writeLrat(steps, plan.encoding), settings);
    expect(verdict.status).toBe(lratStatus(clauses, steps));
    met.note("verified", verdict.status === "verified");
    met.note("not verified", verdict.status === "not verified");
  });
  expect(met.rarest(), `${met}`).toBeGreaterThan(5);
});

test("a deleted clause's wide id names no later clause, and a refusal gives it in full", async () => {
  const proof = "4294967296 1 0 1 0\n1 d 4294967296 0\n8589934592 1 0 1 0\n8589934593 0 4294967296 2 0\n";
  const { verdict } = await check([[1], [-1]], proof, { name: "p.lrat" });
  expect(verdict.refusal.message).toContain("step 8589934593, hint 4294967296: no live clause has that id");
});

test("the library's trimmed DRAT refutes its core, though the formula repeats clauses", async () => {
  const met = tally("RAT with a repeated clause in the core");
  await forAllAsync(plans, 60, async (plan) => {
    const { clauses, steps } = randomDratCase(plan.seed, plan.deletions);
    const random = seededRandom(plan.seed);
    const copies = clauses.filter(() => below(random, 2) === 0).map((clause) => clause.toReversed());
    const formula = [...clauses, ...copies];
    // The copies go first, so that the proof's RAT steps have the candidates that they were made for.
    const proof = writeDrat([...copies.map((clause) => ({ kind: "delete", clause })), ...steps], "text");
    const { deletions } = plan;
    const { trimmed: lrat } = await checkProof(formula, proof, { deletions, trimmed: "lrat" });
    if (!lrat) return;
    const verdict = await checkProof(formula, plan.seed % 2 ? proof : lrat, {
      deletions,
      clauseCore: true,
      trimmed: "drat",
    });
    const core = verdict.clauseCore.map((index) => formula[index]);
    expect(await checkProof(core, verdict.trimmed, { deletions })).toMatchObject({ status: "verified" });
    const isRepeated = (clause) => copies.some((copy) => String(copy.toReversed()) === String(clause));
    met.note("RAT with a repeated clause in the core", verdict.ratLemmas > 0 && core.some(isRepeated));
  });
  expect(met.rarest(), `${met}`).toBeGreaterThan(0);
});

test("the core of an LRAT proof with a RAT step holds both copies of a clause", async () => {
  const clauses = "1 2,1 2,1 -2,-1 2,-1 -2".split(",").map((clause) => clause.split(" ").map(Number));
  const proof = "6 3 0 0\n7 -3 1 0 1 3 0\n8 1 0 6 7 0\n9 0 8 4 5 0\n";
  const { clauseCore, trimmed } = await checkProof(clauses, proof, { clauseCore: true, trimmed: "drat" });
  expect(clauseCore).toEqual([0, 1, 2, 3, 4]);
  const core = clauseCore.map((index) => clauses[index]);
  expect(await checkProof(core, trimmed)).toMatchObject({ status: "verified" });
});

/** Flips literals until the formula has a model, so that the proof all but fits. */
function madeSatisfiable(clauses, random) {
  const result = [...clauses];
  while (!bruteForce(result)) {
    const at = below(random, result.length);
    result[at] = result[at].map(Math.abs);
  }
  return result;
}

/** Damage can make a proof look like one in another format, which gets a verdict only if ours is named. */
async function verdictAsOurs(clauses, proof, settings) {
  const { verdict } = await check(clauses, proof, settings).catch((error) => {
    expect(error.message).toContain("which qedsat does not check");
    return check(clauses, proof, {
      ...settings,
      format: { format: /L[PS]R/.test(error.message) ? "lrat" : "drat" },
    });
  });
  return verdict;
}

test.each([
  ["DRAT", (plan) => randomDratCase(plan.seed, plan.deletions), writeDrat],
  ["LRAT", lratCase, writeLrat],
])(
  "%s with damaged bytes always gets a verdict, and never refutes a satisfiable formula",
  async (_, make, write) => {
    const met = tally("truncated", "malformed", "invalid");
    await forAllAsync(plans, 25, async (plan) => {
      const { clauses, steps } = await make(plan);
      const satisfiable = madeSatisfiable(clauses, seededRandom(plan.seed));
      const { deletions, engine, everyStep, encoding } = plan;
      for (let seed = plan.seed; seed < plan.seed + 4; seed++) {
        const proof = damaged({ seed, damages: 1 + plan.damages }, write(steps, encoding), damagedBytes);
        const verdict = await verdictAsOurs(satisfiable, proof, { deletions, engine, everyStep });
        expect(verdict.status).not.toBe("verified");
        const { refusal } = await verdictAsOurs(clauses, proof, { deletions, engine, everyStep });
        if (refusal) met.note(refusal.truncated ? "truncated" : refusal.lemma ? "invalid" : "malformed");
      }
    });
    expect(met.rarest(), `${met}`).toBeGreaterThan(2);
  },
);
