// A checkpoint keeps what was proved, and is trusted with nothing. `resuming.test.ts` kills real runs.

import fs, { cpSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { fileSettings } from "../../app/node/settings.js";
import { SealedFormula } from "../../checker/kernel/index.js";
import { LiveLemmas } from "../../parallel/checkpoint/live-lemmas.js";
import { openCheckpoint } from "../../parallel/index.js";
import { DELETION, originOf } from "../../proof/steps/layout.js";
import { literalsAt, walkStepLog } from "../../proof/steps/log-reader.js";
import { Origin } from "../../proof/steps/origin.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { enableAssertions } from "../../wasm/target.js";
import { scratch } from "../support/command.js";
import { factoring, pigeonhole, randomFormula, toFormula } from "../support/formulas.js";
import { allCubes, expectModel, expectRefutation, solveLocally, withCubes } from "../support/local-pool.js";
import { projectPath } from "../support/paths.js";
import { readClauses } from "../support/read-clauses.js";

enableAssertions();

// Only the build has the lock's thread. `outputs.test.ts` and `resuming.test.ts` run it.
vi.mock("../../parallel/checkpoint/lock.js", async () => {
  const { existsSync } = await import("node:fs");
  return {
    LOCK_FILES: [],
    lockFolder: async (folder) => ({ isHeld: () => existsSync(folder), async release() {} }),
  };
});

const UNSAT = pigeonhole(5);
const SAT = randomFormula(3, 100, 410);

const open = (folder, clauses = UNSAT, allowsRat = false) =>
  openCheckpoint(folder, SealedFormula.of(toFormula(clauses)), [], {
    options: { rat: allowsRat },
    signal: new AbortController().signal,
  });

async function runIn(folder, clauses, settings = {}) {
  const checkpoint = await open(folder, clauses, settings.options?.rat ?? false);
  return solveLocally(clauses, { ...settings, openCheckpoint: checkpoint }).finally(checkpoint.close);
}

/** A folder with so many interrupted runs behind it. */
async function interrupted(clauses = UNSAT, settings = {}, runs = 1) {
  const folder = scratch()("checkpoint");
  for (let run = 0; run < runs; run++)
    expect((await runIn(folder, clauses, { conflictLimit: 30, ...settings })).answer.status).toBe("unknown");
  return folder;
}

const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "hex")]));

async function framesOf(folder, clauses = UNSAT, allowsRat = false) {
  const checkpoint = await open(folder, clauses, allowsRat);
  const frames = [...checkpoint.journal.frames()];
  await checkpoint.close();
  return frames;
}

function lemmasOf(frames) {
  const lemmas = [];
  const addAt = (log, at) => lemmas.push({ literals: [...literalsAt(log, at)], origin: originOf(log, at) });
  for (const { steps } of frames) walkStepLog(steps, { addAt, delete() {} });
  return lemmas;
}

describe("a run goes on", () => {
  test("with the cubes that were still open", async () => {
    const variables = [1, 2, 3, 4, 5, 6];
    const clauses = allCubes(variables);
    const folder = scratch()("checkpoint");
    const stop = new AbortController();
    let done = 0;
    const onCubes = (progress) => {
      done = progress().given.done;
      if (done >= 20) stop.abort();
    };
    const first = await runIn(folder, clauses, { ...withCubes(clauses), signal: stop.signal, onCubes });
    expect(first.answer).toMatchObject({ status: "unknown", reason: "aborted" });
    const second = await runIn(folder, clauses, withCubes(clauses));
    await expectRefutation(second, clauses);
    expect(second.notices).toEqual([
      expect.stringMatching(/^resuming from .*: \d+ lemmas checked again, \d\d cubes closed$/),
    ]);
    expect(second.pool.submitted.length).toBeLessThanOrEqual(clauses.length - done);
  });

  test("with other cubes, or none", async () => {
    const folder = await interrupted(UNSAT, withCubes(allCubes([1, 7])));
    await runIn(folder, UNSAT, { ...withCubes(allCubes([13, 7, 2])), conflictLimit: 10 });
    await expectRefutation(await runIn(folder, UNSAT), UNSAT);
  });

  test("with what it had learned", async () => {
    const whole = { cubeConflicts: 1e6 };
    const { conflicts } = (await solveLocally(UNSAT, whole)).answer.statistics;
    const most = Math.floor(0.8 * conflicts);
    const folder = await interrupted(UNSAT, {
      cubeConflicts: most,
      conflictLimit: most + 1,
      isSecondLate: true,
    });
    const run = await runIn(folder, UNSAT, { ...whole, isSecondLate: true });
    await expectRefutation(run, UNSAT);
    expect(run.answer.statistics.conflicts).toBeLessThan(conflicts / 2);
  });

  test("with the very last steps before it was stopped", async () => {
    const folder = await interrupted(UNSAT, { cubeConflicts: 20, conflictLimit: 20, isSecondLate: true });
    expect(lemmasOf(await framesOf(folder)).length).toBeGreaterThanOrEqual(20);
  });

  test("from a finished proof, which it writes again without a search", async () => {
    const folder = scratch()("checkpoint");
    const [first, second] = [await runIn(folder, UNSAT), await runIn(folder, UNSAT)];
    await expectRefutation(second, UNSAT);
    expect([second.pool.submitted, second.proof.equals(first.proof)]).toEqual([[], true]);
  });

  test("after variables were eliminated, and its model is right", async () => {
    const clauses = factoring(61 * 59, 7);
    const options = { ...DEFAULT_OPTIONS, lucky: false, walk: false, simplifyInterval: 2 };
    const folder = scratch()("checkpoint");
    const first = await runIn(folder, clauses, { options, engine: "wasm", conflictLimit: 10 });
    expect(first.answer.status).toBe("unknown");
    expect(first.answer.statistics.eliminatedVariables).toBeGreaterThan(0);
    const second = await runIn(folder, clauses, { options, engine: "wasm", cubeConflicts: 1000 });
    expectModel(second, clauses);
    expect(second.answer.statistics.proofSteps.imported).toBeGreaterThan(0);
  });

  test("with the extension variables of the runs before it", async () => {
    const clauses = pigeonhole(6);
    const options = {
      ...DEFAULT_OPTIONS,
      rat: true,
      symmetry: false,
      count: false,
      eliminate: false,
      sweep: false,
      lucky: false,
      walk: false,
    };
    const folder = await interrupted(clauses, { options }, 2);
    const run = await runIn(folder, clauses, { options, cubeConflicts: 1000 });
    await expectRefutation(run, clauses, false);
    const importsOfExtensions = lemmasOf(await framesOf(folder, clauses, true)).filter(
      ({ origin, literals }) =>
        origin === Origin.imported && literals.some((literal) => Math.abs(literal) > 42),
    );
    expect(importsOfExtensions).not.toEqual([]);
  });

  test("from a stored checkpoint of version 1", async () => {
    const folder = scratch()("checkpoint");
    cpSync(projectPath("test/fixtures/checkpoint-1"), folder, { recursive: true });
    const clauses = await readClauses(join(folder, "formula.cnf"));
    const run = await runIn(folder, clauses, { cubeConflicts: 1e6 });
    await expectRefutation(run, clauses);
    expect(run.notices).toEqual([`resuming from ${folder}: 11 lemmas checked again, 2 cubes closed`]);
    expect(run.pool.submitted.map(({ cube }) => cube)).toEqual([
      [-1, 2],
      [-1, -2, 3],
      [-1, -2, -3, -19],
      [-1, -2, -3, 19],
    ]);
  });

  test("without saving, once its folder has been removed", async () => {
    const folder = scratch()("checkpoint");
    const run = await runIn(folder, UNSAT, {
      onCubes: () => rmSync(folder, { recursive: true, force: true }),
    });
    await expectRefutation(run, UNSAT);
    expect(run.warnings).toEqual([`the checkpoint ${folder} has been removed, so this run saves no more`]);
  });
});

test.each([
  ["cut inside its last frame", (path, { length }) => truncateSync(path, length - 5)],
  ["cut inside that frame's header", (path, _, start) => truncateSync(path, start + 6)],
  [
    "whose last frame has a wrong bit",
    (path, bytes) => writeFileSync(path, bytes.with(-9, bytes.at(-9) ^ 4)),
  ],
  ["whose last frame is all zeros", (path, bytes, start) => writeFileSync(path, bytes.fill(0, start))],
])("a journal %s loses only that frame", async (_, damage) => {
  const folder = await interrupted(UNSAT, {}, 2);
  const path = join(folder, "steps");
  const [frames, bytes] = [await framesOf(folder), readFileSync(path)];
  const { steps, tree } = frames.pop();
  const start = bytes.length - 16 - steps.byteLength - tree.byteLength;
  damage(path, bytes, start);
  const torn = readFileSync(path).length - start;
  const run = await runIn(folder, UNSAT);
  await expectRefutation(run, UNSAT);
  expect(run.notices).toEqual([
    `dropped the last ${torn} bytes of the checkpoint ${folder}, whose writing was cut short`,
    expect.stringContaining(`: ${lemmasOf(frames).length} lemmas checked again`),
  ]);
  expect(lemmasOf(await framesOf(folder)).at(-1).literals).toEqual([]);
});

test("a wrong bit in a frame that is not the last is refused, and costs no byte", async () => {
  const folder = await interrupted(UNSAT, {}, 2);
  const path = join(folder, "steps");
  const [[{ steps, tree }], bytes] = [await framesOf(folder), readFileSync(path)];
  const end = 16 + steps.byteLength + tree.byteLength;
  // Every byte of the header, whose lengths may then reach past the end of the file, and some of the rest.
  for (const at of [...Array(16).keys(), 16, end >> 1, end - 1]) {
    const damaged = bytes.with(at, bytes[at] ^ 16);
    writeFileSync(path, damaged);
    await expect(runIn(folder, UNSAT), `byte ${at}`).rejects.toThrow("is damaged in the frame at byte 0 of");
    expect(Buffer.compare(readFileSync(path), damaged)).toBe(0);
  }
});

test("a frame is flushed to the disk once it has waited for a second, and at the end", async ({
  onTestFinished,
}) => {
  const { journal, close } = await open(scratch()("checkpoint"));
  const [flush, now] = [vi.spyOn(fs, "fdatasyncSync"), vi.spyOn(performance, "now").mockReturnValue(0)];
  syncBuiltinESMExports();
  onTestFinished(() => {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  });
  const flushesAt = (milliseconds) => {
    now.mockReturnValue(milliseconds);
    journal.commit(Int32Array.of(0, 0, 0));
    journal.flush();
    return flush.mock.calls.length;
  };
  expect([0, 900, 1000, 1100].map(flushesAt)).toEqual([0, 0, 1, 1]);
  await close();
  expect(flush).toHaveBeenCalledTimes(2);
});

test("a run that may use RAT but does not leaves a checkpoint that a RUP-only run can go on with", async () => {
  const folder = await interrupted(UNSAT, { options: { ...DEFAULT_OPTIONS, simplify: false, rat: true } });
  await expectRefutation(await runIn(folder, UNSAT), UNSAT);
});

describe("a checkpoint is refused, and left as it was, if it", () => {
  const rewrite = (change) => (folder) => {
    const path = join(folder, "checkpoint.json");
    writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), ...change }));
  };

  test.each([
    ["is for another formula", () => {}, "it is for another formula", UNSAT.toReversed()],
    [
      "is of a later version",
      rewrite({ version: 2 }),
      "its format has version 2, and this qedsat reads version 1",
    ],
    ["has RAT steps", rewrite({ rat: true }), "this run is RUP-only; go on with --rat"],
    ["is another program's", rewrite({ format: "other" }), "is damaged, or is not qedsat's"],
    ["has a damaged manifest", (folder) => truncateSync(join(folder, "checkpoint.json"), 9), "is damaged"],
    ["has no manifest", (folder) => rmSync(join(folder, "checkpoint.json")), "but no checkpoint.json"],
  ])("%s", async (_, prepare, message, clauses = UNSAT) => {
    const folder = await interrupted();
    prepare(folder);
    const before = contentsOf(folder);
    await expect(runIn(folder, clauses)).rejects.toThrow(message);
    expect(contentsOf(folder)).toEqual(before);
  });
});

describe("a forged checkpoint, whose checksums are right,", () => {
  const CLAUSES = [...SAT, [101, 1]];
  const ID = CLAUSES.length + 1;
  const [OPEN, SPLIT, CLOSED] = [0, 1, 2];
  const lemma = (literals, hints, id = ID) => [
    Origin.deduced,
    id,
    literals.length,
    hints.length,
    ...literals,
    ...hints,
  ];
  const COPY = lemma([101, 1], [ID - 1]);

  async function forged(steps, tree) {
    const folder = scratch()("checkpoint");
    const checkpoint = await open(folder, CLAUSES);
    checkpoint.journal.steps.append(Int32Array.from(steps));
    checkpoint.journal.commit(Int32Array.from(tree));
    await checkpoint.close();
    return folder;
  }

  test.each([
    ["the empty clause", lemma([], []), [OPEN], "the hints end without a conflict"],
    ["a lemma that does not follow", lemma([1], [1]), [OPEN], "it is not unit"],
    ["a lemma that is only RAT", lemma([101], []), [OPEN], "it is only RAT"],
    ["an extension variable", lemma([102], []), [OPEN], "102 is no literal of the formula"],
    ["an id out of turn", lemma([101, 1], [ID - 1], ID + 1), [OPEN], "it is out of turn"],
    ["the deletion of a clause of the formula", [DELETION, 1], [OPEN], "it is no live lemma"],
    ["half a step", COPY.slice(0, -1), [OPEN], "a frame ends inside a step"],
    ["a closed root", COPY, [CLOSED, ID], "does not fit its steps"],
    [
      "a cube closed by a clause that does not refute it",
      COPY,
      [SPLIT, -1, CLOSED, ID, OPEN],
      "does not fit its steps",
    ],
    ["a cube closed by no clause", COPY, [SPLIT, -1, CLOSED, ID + 1, OPEN], "does not fit its steps"],
    ["a split on no variable", COPY, [SPLIT, 999, OPEN, OPEN], "cannot be split on 999"],
    ["half a tree", COPY, [SPLIT, 1, OPEN], "does not fit its steps"],
  ])("is refused for %s", async (_, steps, cubes, message) => {
    const folder = await forged(steps, [0, 0, ...cubes]);
    const before = contentsOf(folder);
    await expect(runIn(folder, CLAUSES)).rejects.toThrow(
      new RegExp(`which the checker refuses: .*${message}`),
    );
    expect(contentsOf(folder)).toEqual(before);
  });

  test("cannot stall a run by claiming that the splitting is nearly done", async () => {
    const folder = await forged(COPY, [1000, 15, ...Array(15).fill(1), OPEN]);
    expectModel(await runIn(folder, CLAUSES, { hedge: true }), CLAUSES);
  });
});

test.each([
  [{}, true],
  [{ checkpoint: "folder" }, true],
  [{ checkpoint: "folder", proofPath: "p.lrat" }, false],
  [{ checkpoint: "folder", rat: false }, false],
])("with %j, RAT steps are allowed: %s", (options, isAllowed) =>
  expect(fileSettings(options, new AbortController().signal).options.rat).toBe(isAllowed),
);

test("the live lemmas are those not deleted, across many compactions", () => {
  const live = new LiveLemmas(10);
  const expected = [];
  for (let id = 10; id < 30_000; id++) {
    const literals = Array(id % 100).fill(id);
    live.add(Int32Array.of(id % 7, id, literals.length, 1, ...literals, 1), 0, 4 + literals.length);
    if (id % 97 === 0) expected.push([id, { origin: id % 7, literals: Int32Array.from(literals) }]);
    else live.delete(id);
  }
  expect([-1, 9, 11, 30_000, 2 ** 31 - 1].filter((id) => live.delete(id))).toEqual([]);
  expect([...live.toMap()]).toEqual(expected);
});
