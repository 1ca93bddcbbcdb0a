// Proof files with witnesses: their verdicts, their detection, and what is written of them.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FORMAT_NAMES } from "../../proof/formats.js";
import { isValidLemma } from "../../spec/drat.js";
import { isRup } from "../../spec/propagation.js";
import { below, range, seededRandom } from "../../spec/random.js";
import { isSr } from "../../spec/sr.js";
import { cliqueColouring } from "../../spec/symmetric.js";
import { binary } from "../proof/chunks.js";
import { check, joined } from "../support/checking.js";
import { writeDrat } from "../support/drat-proofs.js";
import { bruteForce, pigeonhole } from "../support/formulas.js";
import { forAllAsync } from "../support/property.js";
import { solve } from "../support/solving.js";
import { randomClause, randomClauses, randomLemma, spelled, VARIABLES } from "../support/sr-proofs.js";

const add = (clause) => ({ kind: "add", clause });
const isPlain = ({ lemma, witness }) =>
  witness.every(([from, to]) => from === to || (from === lemma[0] && to === true));

/** Valid steps, and then perhaps one invalid one. Gives its line, or 0. */
function randomDsr(random, clauses, endsInvalid, shunsRup = false) {
  const live = [...clauses];
  const steps = [];
  for (const _ of range(shunsRup ? 150 : 40)) {
    if (isRup(live, [])) break;
    if (random() < (shunsRup ? 0.002 : 0.1) && live.length > 2)
      steps.push({ kind: "delete", clause: live.splice(below(random, live.length), 1)[0] });
    const step = randomLemma(random);
    if (isPlain(step) || (shunsRup && isRup(live, step.lemma))) continue;
    const isValid = isSr(live, step.lemma, step.witness);
    if (!isValid && !(endsInvalid && steps.length > 3)) continue;
    steps.push(add(spelled(step)));
    if (!isValid) return { steps, live, invalidLine: steps.length };
    live.push(step.lemma);
  }
  return { steps, live, invalidLine: 0 };
}

/** All clauses over three variables, but now and then one. Some have a literal more, which a chain of clauses makes false. */
function nearCube(random) {
  const [x, y, z, first, second] = randomClause(random, 5);
  const cube = range(8).map((signs) =>
    [x, y, z].map((literal, at) => (signs & (1 << at) ? -literal : literal)),
  );
  const padded = cube.map((clause) => (random() < 0.3 ? [...clause, -second] : clause));
  return [...padded.slice(Number(random() < 0.2)), [first], [-first, second]];
}

/** RUP lemmas that refute the clauses if they have no model. */
function splitting(live, prefix = []) {
  const isDone = prefix.length === VARIABLES || isRup(live, prefix);
  const variable = prefix.length + 1;
  const below = isDone
    ? []
    : [variable, -variable].flatMap((literal) => splitting(live, [...prefix, literal]));
  return [...below, add(prefix)];
}

describe.each(["js", "wasm"])("the %s elaborator", (engine) => {
  test("refuses the first step that is not SR, and no other", async () => {
    const seen = { derivation: 0, "not verified": 0, verified: 0 };
    await forAllAsync(fc.tuple(fc.nat(), fc.boolean()), 200, async ([seed, endsInvalid]) => {
      const random = seededRandom(seed);
      const clauses = randomClauses(random, 3 + below(random, 12));
      const { steps, invalidLine } = randomDsr(random, clauses, endsInvalid);
      const settings = { engine, name: "p.dsr", everyStep: true, deletions: "specified" };
      const { verdict } = await check(clauses, writeDrat(steps, "text"), settings);
      expect(verdict.refusal?.line ?? 0).toBe(invalidLine);
      seen[verdict.status]++;
    });
    expect(Math.min(seen.derivation, seen["not verified"])).toBeGreaterThan(30);
  });

  test("verifies a refutation with random SR steps just if there is no model, and its trimmed forms hold", async () => {
    let withWitnesses = 0;
    await forAllAsync(fc.nat(), 120, async (seed) => {
      const random = seededRandom(seed);
      const clauses = [...nearCube(random), ...randomClauses(random, below(random, 5))];
      const { steps, live } = randomDsr(random, clauses, false, true);
      const proof = writeDrat([...steps, ...splitting(live)], seed % 2 ? "text" : "binary");
      const settings = { engine, deletions: "specified", format: { format: "dsr" } };
      const { verdict, extracts } = await check(clauses, proof, { ...settings, wantsExtracts: true });
      expect(verdict.status).toBe(bruteForce(live) ? "not verified" : "verified");
      if (!extracts?.proof.witnesses) return;
      withWitnesses++;
      for (const format of ["dsr", "lsr"])
        for (const encoding of ["text", "binary"]) {
          const trimmed = joined(extracts.steps({ format, encoding }));
          const again = await check(clauses, trimmed, {
            ...settings,
            format: { format },
            everyStep: true,
            wantsExtracts: true,
          });
          expect(again.verdict).toMatchObject({ status: "verified", encoding });
        }
    });
    expect(withWitnesses).toBeGreaterThan(10);
  });
});

const SYMMETRIC = cliqueColouring(6, 4, 3);
const proofOf = (format, encoding) =>
  solve(SYMMETRIC, { options: { rat: true }, proof: { format, encoding } }).proof;

test.each([
  ["dsr", "text"],
  ["dsr", "binary"],
  ["lsr", "text"],
  ["lsr", "binary"],
])(
  "%s as %s is known without a name, in any chunks, and fails on a satisfiable twin",
  async (format, encoding) => {
    const proof = proofOf(format, encoding);
    for (const chunkBytes of [7, Infinity])
      expect((await check(SYMMETRIC, proof, { chunkBytes })).verdict).toMatchObject({
        status: "verified",
        format,
        encoding,
      });
    const { verdict } = await check(SYMMETRIC.with(0, [...SYMMETRIC[0], 999]), proof);
    expect(verdict).toMatchObject({ status: "not verified", format });
  },
);

describe("on all clauses over three variables", () => {
  const CUBE = range(8).map((signs) =>
    [1, 2, 3].map((variable) => (signs & (4 >> (variable - 1)) ? -variable : variable)),
  );
  const verdictOf = async (proof, settings, clauses = CUBE) =>
    (await check(clauses, proof, settings)).verdict;
  const LSR = "9 1 1 1 2 -2 0 -5 3 -6 4 -7 1 -8 2 0\n10 2 0 9 5 6 0\n11 0 9 10 7 8 0\n";

  test.each([
    ["dsr", "1 1 1 2 -2 0\n2 0\n0\n"],
    ["dsr", "1 1 1 2 -2 0\n2 2 2 3 -3 0\n"],
    ["dpr", "1 1 2 0\n2 2 3 0\n"],
    ["dsr", binary(["\x01", 1, 1, 1, 2, -2, 0, "\x02", 1, 2, 3, 0, "a", 2, 0, "\x01", 0])],
  ])("%s is verified, whatever its name (%#)", async (format, proof) => {
    for (const name of ["proof", "p.drat", `p.${format}`])
      expect(await verdictOf(proof, { name })).toMatchObject({ status: "verified", format });
  });

  test("a refusal names the clause whose image fails", async () => {
    const satisfiable = CUBE.with(0, [1, 2, 3, 4]);
    const { refusal } = await verdictOf("1 1 1 2 -2 0\n2 0\n0\n", { name: "p.dsr" }, satisfiable);
    expect(refusal).toMatchObject({ line: 1, lemma: [1], candidate: [-1, -2, 3] });
    expect(refusal.message).toContain('the image of the clause "-1 -2 3 0", clause 7 of the formula,');
    const ungrouped = await verdictOf(LSR.replace("-7 1 ", ""), { name: "p.lsr" });
    expect(ungrouped.refusal).toMatchObject({ step: 9, candidate: [-1, -2, 3] });
    expect((await verdictOf(LSR.replace("-7 1 ", "-7 "), { name: "p.lsr" })).refusal).toMatchObject({
      step: 9,
      hint: -7,
    });
  });

  test("LSR may have ids beyond 32 bits, and the group of its own lemma", async () => {
    const own = (id) =>
      `${id} 1 1 1 1 -1 0 -1 -2 -3 -4 -5 1 -6 2 -7 3 -8 4 -${id} 0\n${id + 1} 2 0 ${id} 5 6 0\n${id + 2} 0 ${id} ${id + 1} 7 8 0\n`;
    for (const id of [9, 2 ** 40])
      expect(await verdictOf(own(id), { name: "p.lsr", wantsExtracts: true })).toMatchObject({
        status: "verified",
        ratLemmas: 1,
      });
  });

  test("LSR under the name of LRAT gets no verdict, but advice", async () => {
    await expect(verdictOf(LSR, { name: "p.lrat" })).rejects.toThrow("give the format as lpr or lsr");
    expect((await verdictOf(LSR, { name: "p.lrat", format: { format: "lsr" } })).status).toBe("verified");
  });

  test("a witness with half a pair is refused with its place", async () => {
    const { refusal } = await verdictOf("1 2 0\n1 1 1 2 0\n0\n", { name: "p.dsr" });
    expect(refusal.message).toBe("p.dsr (read as text DSR), line 2: the witness gives 2 no image");
  });

  test("only RUP is allowed under rupOnly", async () => {
    expect((await verdictOf(LSR, { rupOnly: true })).refusal.message).toContain("it is SR, but only RUP");
    expect((await verdictOf("1 1 1 2 -2 0\n2 0\n", { rupOnly: true })).refusal.message).toContain("only RUP");
  });

  test("a trimmed proof is written only in a format that holds its witnesses", async () => {
    const holding = async (proof) => {
      const { extracts } = await check(CUBE, proof, { wantsExtracts: true });
      return FORMAT_NAMES.filter((format) => {
        try {
          return joined(extracts.steps({ format, encoding: "text" })).length > 0;
        } catch (error) {
          expect(error.message).toContain("cannot hold its witnesses");
          return false;
        }
      });
    };
    expect(await holding(LSR)).toEqual(["dsr", "lsr"]);
    expect(await holding("1 1 2 0\n2 2 3 0\n")).toEqual(["dpr", "lpr", "dsr", "lsr"]);
  });
});

test("a lemma that is RAT keeps its meaning in DSR", async () => {
  const clauses = pigeonhole(4);
  expect(isValidLemma(clauses, [99, 1], { rupOnly: false })).toBe(true);
  const { verdict } = await check(clauses, "99 1 0\n99 2 99 0\n", { name: "p.dsr", everyStep: true });
  expect(verdict).toMatchObject({ status: "derivation", ratLemmas: 2 });
});
