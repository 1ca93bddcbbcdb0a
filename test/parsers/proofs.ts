// Proofs in every format, from their bytes to a verdict. The same bytes must never refute a satisfiable formula.

import assert from "node:assert/strict";
import { checkChunks } from "../../app/check/check.js";
import { FormatError } from "../../base/errors.js";
import { canHold, FORMAT_NAMES, hasHints } from "../../proof/formats.js";
import { DETECTION_BYTES } from "../../proof/steps/detect.js";
import { Witnesses } from "../../proof/steps/witness.js";
import { below } from "../../spec/random.js";
import { check, DEFAULTS, joined } from "../support/checking.js";
import { randomDratCase, writeDrat } from "../support/drat-proofs.js";
import { bruteForce, pigeonhole, seededRandom, toFormula } from "../support/formulas.js";
import { ENGINES, solve } from "../support/solving.js";
import { inChunks, mutated, pick, remembered } from "./inputs.js";
import { trySolution } from "./solution.js";

const KEYWORDS = ["d", "d", "a", "s UNSATISFIABLE\n", "c 1\n", "p cnf 1 1\n", "o", "i"];
/** The bytes that settle the format reach a reader in one piece. Only those after this banner come in chunks. */
const BANNER = Buffer.from(`${"c ".padEnd(DETECTION_BYTES - 1, "-")}\n`);

/** Gives a lemma a witness that also sets, or swaps, variables that occur nowhere else. */
function witnessed(step, format) {
  const [pivot] = step.clause;
  if (step.kind !== "add" || pivot === undefined || !canHold(format, Witnesses.Assignments)) return step;
  const swap = canHold(format, Witnesses.Substitutions) ? [pivot, 61, 62, 62, 61] : [];
  return { ...step, clause: [...new Set(step.clause), pivot, 60, ...swap] };
}

async function refutation(random, format) {
  if (canHold(format.format, Witnesses.Substitutions) && random() < 0.3) {
    // The steps that break its symmetry depend on their witnesses.
    const clauses = pigeonhole(3);
    return { clauses, proof: solve(clauses, { proof: format, options: { rat: true } }).proof };
  }
  for (;;) {
    const { clauses, steps } = randomDratCase(below(random, 2 ** 30), "specified");
    const lemmas = steps.map((step) => witnessed(step, format.format));
    const name = canHold(format.format, Witnesses.Assignments) ? "f.dsr" : "f.drat";
    const settings = { name, deletions: "specified", everyStep: true, wantsExtracts: true };
    const { extracts } = await check(clauses, writeDrat(lemmas, "text"), settings);
    if (!extracts) continue;
    const isTrimmed = hasHints(format) || random() < 0.3;
    return {
      clauses,
      proof: isTrimmed ? joined(extracts.steps(format)) : writeDrat(lemmas, format.encoding),
    };
  }
}

/** A refutation, and a satisfiable formula that it all but fits. */
const sampleOf = remembered(async (seed) => {
  const random = seededRandom(seed);
  const format = { format: pick(random, FORMAT_NAMES), encoding: pick(random, ["text", "binary"]) };
  const { clauses, proof } = await refutation(random, format);
  const satisfiable = [...clauses];
  while (!bruteForce(satisfiable)) {
    const at = below(random, clauses.length);
    satisfiable[at] = clauses[at].map(Math.abs);
  }
  return { format, clauses, satisfiable, proof };
});

/** A proof that looks like one in a format that we do not check gets a message in place of a verdict. */
async function verdictOf(clauses, chunks, settings) {
  async function* stream() {
    yield* chunks;
  }
  try {
    return await checkChunks(toFormula(clauses), stream(), { ...DEFAULTS, ...settings });
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    assert.match(error.message, /^f\b.*(does not check|does not have|files swapped)/);
    return { status: error.message };
  }
}

export async function tryProof(random, sampleSeed) {
  if (random() < 0.3) return trySolution(random);
  const { format, clauses, satisfiable, proof } = await sampleOf(sampleSeed);
  const { bytes, isIntact } = mutated(random, proof, format.encoding === "text" ? KEYWORDS : undefined);
  const isGiven = random() < 0.5;
  const settings = {
    name: pick(random, ["f", `f.${format.format}`]),
    format: isGiven ? format : undefined,
    deletions: isIntact ? "specified" : pick(random, ["specified", "operational"]),
    everyStep: random() < 0.5,
  };
  const anyEngine = () => ({ ...settings, engine: pick(random, ENGINES) });
  // A byte-order mark counts only at the very start.
  const banner = isGiven && bytes[0] < 0xef ? [BANNER] : [];

  const verdict = await verdictOf(clauses, [Buffer.concat([...banner, bytes])], anyEngine());
  const chunks = [...banner, ...inChunks(random, bytes)];
  assert.deepEqual(await verdictOf(clauses, chunks, anyEngine()), verdict);
  if (verdict.refusal)
    assert.match(verdict.refusal.message, /^f\S* \(read as .*\), (line|byte) \d+: \P{Cc}+$/u);
  if (isIntact && (isGiven || settings.name !== "f"))
    assert.equal(verdict.refusal?.message ?? verdict.status, "verified");
  const { status } = await verdictOf(satisfiable, chunks, anyEngine());
  assert.notEqual(status, "verified", "a satisfiable formula is refuted");
  return verdict.status === "verified";
}
