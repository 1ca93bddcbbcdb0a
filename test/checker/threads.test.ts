// Checks on real threads, which run the built entries.

import { readFileSync } from "node:fs";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { threadEntries } from "../../base/node/thread.js";
import { runToEnd } from "../../base/task.js";
import { Kernel, Outcome, SealedFormula } from "../../checker/kernel/index.js";
import { OrderThread } from "../../checker/kernel/node/order-thread.js";
import { KernelTeam } from "../../checker/kernel/node/team.js";
import { checkThreads } from "../../checker/node/threads.js";
import { range, seededRandom } from "../../spec/random.js";
import { check } from "../support/checking.js";
import { CASES, caseFiles } from "../support/conformance.js";
import { damagedBytes, damagedSteps, parseDrat, writeDrat, writeLrat } from "../support/drat-proofs.js";
import { pigeonhole, toFormula } from "../support/formulas.js";
import { projectPath } from "../support/paths.js";
import { readClauses } from "../support/read-clauses.js";
import { ENCODINGS, parseLrat, solve } from "../support/solving.js";

vi.mock("node:os", async (original) => ({ ...(await original()), availableParallelism: () => 8 }));

beforeEach(() => {
  threadEntries.folder = projectPath("dist");
});
const threadsOf = (jobs) => checkThreads({ jobs }, 0);
const ints = (...words) => Int32Array.from(words);

const clauses = pigeonhole(7);
const proofOf = (encoding) => solve(clauses, { proof: encoding, options: { count: false } }).proof;

afterEach(() => vi.restoreAllMocks());

describe("with helpers that take work from the start", () => {
  beforeEach(() => void vi.spyOn(OrderThread.prototype, "isStarted", "get").mockReturnValue(true));

  test.each(CASES)("%s has the verdict of one thread", async (name) => {
    const [formulaPath, proofPath] = caseFiles(name);
    const [formula, proof] = [await readClauses(formulaPath), readFileSync(proofPath)];
    async function outcomeWith(threads) {
      const { status, refusal } = (await check(formula, proof, { name, threads })).verdict;
      return { status, refusal };
    }
    expect(await outcomeWith(threadsOf(2))).toEqual(await outcomeWith(undefined));
  });

  test("a long LRAT proof has the verdict of one thread, wherever it is damaged", async () => {
    const steps = parseLrat(proofOf(ENCODINGS[2]));
    const statuses = new Set();
    for (const seed of range(16)) {
      const random = seededRandom(seed);
      const encoding = seed % 2 === 0 ? "text" : "binary";
      const damaged = writeLrat(
        range(seed % 4).reduce((sofar) => damagedSteps(random, sofar), steps),
        encoding,
      );
      const proof = seed % 3 === 2 ? damagedBytes(random, damaged) : damaged;
      const settings = { chunkBytes: 2000, format: { format: "lrat", encoding } };
      const shared = await check(clauses, proof, { ...settings, threads: threadsOf(2 + (seed % 2)) });
      expect(shared, `seed ${seed}`).toEqual(await check(clauses, proof, settings));
      statuses.add(shared.verdict.status);
    }
    expect(statuses.size).toBe(2);
  });

  test("a long DRAT proof has the verdict of one thread when every step is checked", async () => {
    const steps = parseDrat(String(proofOf(ENCODINGS[0])));
    const statuses = new Set();
    for (const seed of range(6)) {
      const random = seededRandom(seed);
      const proof = writeDrat(
        range(2 * seed).reduce((sofar) => damagedSteps(random, sofar), steps),
        "binary",
      );
      const settings = { engine: "wasm", everyStep: true };
      const { verdict } = await check(clauses, proof, { ...settings, threads: threadsOf(2) });
      const { status, refusal } = (await check(clauses, proof, settings)).verdict;
      expect([verdict.status, verdict.refusal], `seed ${seed}`).toEqual([status, refusal]);
      statuses.add(status);
    }
    expect(statuses.size).toBe(2);
  });

  test("a team waits for its helper, and gives no evidence if that refuses a batch", () => {
    const team = new KernelTeam(SealedFormula.of(toFormula([[1]])), 1);
    const reports = [];
    team.reserve(100, 10);
    team.take(ints(0, 50, 0, 0), (report) => reports.push(report.fault?.outcome));
    expect(reports).toEqual([]);
    expect(() => runToEnd(team.refute(ints(), ints(50)))).toThrow("not every step has been accepted");
    expect(reports).toEqual([Outcome.NO_CONFLICT]);
    team.close();
  });

  test("a team gives no evidence after it has refused clauses, of which its ledger knows nothing", () => {
    const team = new KernelTeam(SealedFormula.of(toFormula([[1]])), 0);
    const faults = [];
    team.load(0, ints(-7, 0), ({ fault }) => faults.push(fault?.outcome));
    expect(faults).toEqual([Outcome.MALFORMED]);
    expect(() => runToEnd(team.refute(ints(), ints(0)))).toThrow("not every step has been accepted");
  });

  test("a team takes nothing that its theorem does not cover", () => {
    const formula = SealedFormula.of(toFormula([[1]]));
    const team = new KernelTeam(formula, 1);
    team.take(ints(), () => {});
    expect(() => team.load(0, ints(2, 10), () => {})).toThrow("no clause after a step");
    expect(() => team.grow(formula.with(ints(2, 0)))).toThrow("keeps the formula");
    expect(() => runToEnd(team.refute(ints(-1), ints(2, 10)))).toThrow("under assumptions");
    team.close();
  });

  test("a team takes no step after a claim, which its kernel alone has seen", () => {
    const team = new KernelTeam(SealedFormula.of(toFormula([[1]])), 1);
    onTestFinished(() => team.close());
    expect(runToEnd(team.refute(ints(), ints(50)))).toMatchObject({ outcome: Outcome.NO_CONFLICT });
    expect(() => team.take(ints(), () => {})).toThrow("takes nothing more");
  });
});

test("a team refutes nothing once an exception has left a batch unchecked", () => {
  const team = new KernelTeam(SealedFormula.of(toFormula([[1]])), 1);
  onTestFinished(() => team.close());
  const isStarted = vi.spyOn(OrderThread.prototype, "isStarted", "get").mockReturnValue(false);
  vi.spyOn(Kernel.prototype, "take").mockImplementationOnce(() => {
    throw new RangeError("Array buffer allocation failed");
  });
  team.reserve(100, 10);
  // The helper takes this empty clause on trust, and would then accept the next, which cites it.
  expect(() => team.take(ints(0, 50, 0, 0), () => {})).toThrow("allocation failed");
  isStarted.mockReturnValue(true);
  expect(() => {
    team.take(ints(0, 60, 0, 1, 50), () => {});
    runToEnd(team.refute(ints(), ints(60)));
  }).toThrow("takes nothing more");
});

describe("on a machine with many cores, threads look for the hints of a large DRAT proof", () => {
  function helpersFor(settings) {
    const helpers = checkThreads(settings, Infinity).elaborators();
    helpers?.close();
    return helpers?.count ?? 0;
  }

  test("not by default, since their timing decides whether an invalid lemma is used", () => {
    expect(helpersFor({})).toBe(0);
  });

  test("if every lemma is checked, or if they are asked for", () => {
    expect([helpersFor({ everyStep: true }), helpersFor({ jobs: 2 })]).toEqual([3, 1]);
  });

  test("not for a file that is written", () => {
    expect(helpersFor({ everyStep: true, wantsExtracts: true })).toBe(0);
  });
});

test.each([ENCODINGS[1], ENCODINGS[3]])(
  "threads that cannot start cost no verdict on %o",
  async (encoding) => {
    threadEntries.folder = projectPath("no-such-folder");
    const threads = threadsOf(2);
    const { verdict } = await check(clauses, proofOf(encoding), { threads, chunkBytes: 2000 });
    expect(verdict.status).toBe("verified");
  },
);
