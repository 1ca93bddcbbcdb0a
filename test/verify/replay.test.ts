// The program that the proof speaks of, run in Lean, against the one that ships.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { afterEach, expect, test, vi } from "vitest";
import * as Parsing from "../../checker/kernel/proved/dimacs-states.js";
import { ModelChecker } from "../../checker/kernel/proved/model-checker.js";
import { ModelTracker } from "../../checker/kernel/proved/model-tracker.js";
import * as Outcome from "../../checker/kernel/proved/outcomes.js";
import { ProofChecker } from "../../checker/kernel/proved/proof-checker.js";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import { below, randomSign, range, seededRandom } from "../../spec/random.js";
import { buildModules, LEAN_FOLDER, PROVED_FOLDER, translateKernel } from "../../verify/prover.js";
import { check, joined } from "../support/checking.js";
import { damagedSteps, randomDratCase, writeDrat, writeLrat } from "../support/drat-proofs.js";
import { onPath } from "../support/outside-checkers.js";
import { projectPath } from "../support/paths.js";
import { parseLrat } from "../support/solving.js";
import { randomLsrCase } from "../support/sr-proofs.js";
import { boundLine, drawLine, ledgerLine } from "./bookkeeping-calls.js";
import { parserLines } from "./reader-calls.js";

const METHODS = ["reserve", "addInputs", "add", "delete", "refute", "wordAt"];

afterEach(() => vi.restoreAllMocks());

/** The calls that the proved checker gets while this proof is checked. */
async function callsFor(clauses, steps, format = "lrat") {
  const calls = [];
  for (const name of METHODS) {
    const method = ProofChecker.prototype[name];
    vi.spyOn(ProofChecker.prototype, name).mockImplementation(function (...args) {
      // A step's words alone, and not its whole batch.
      const [slot, words, start, ...ends] = args;
      const own =
        name === "add"
          ? [slot, words.subarray(start, ends[2]), 0, ...ends.slice(0, 3).map((end) => end - start), true]
          : args;
      calls.push([name, ...own.map((arg) => arg.slice?.() ?? arg)]);
      return method.apply(this, args);
    });
  }
  await check(clauses, writeLrat(steps, "text"), { format: { format } });
  vi.restoreAllMocks();
  return calls;
}

/** As from a faulty feed: a number is a little off, or a call comes again later. */
function damagedCalls(random, calls) {
  const off = (value) => (random() < 0.03 ? value + below(random, 7) - 3 : value);
  const damaged = (arg) => (typeof arg === "boolean" ? random() < 0.9 : (arg.map?.(off) ?? off(arg)));
  const [reserve, inputs, ...later] = calls;
  return [reserve, inputs, ...later.map(([name, ...args]) => [name, ...args.map(damaged)]), inputs];
}

async function proofRuns() {
  const runs = [];
  for (const seed of range(80)) {
    const { clauses, steps } = randomDratCase(seed, "specified");
    const settings = { deletions: "specified", format: { format: "drat" }, wantsExtracts: true };
    const { extracts } = await check(clauses, writeDrat(steps, "text"), settings);
    if (!extracts) continue;
    const random = seededRandom(seed);
    const whole = parseLrat(joined(extracts.steps({ format: "lrat", encoding: "text" })));
    const hasRat = whole.some(({ hints }) => hints?.some((hint) => hint < 0));
    const calls = await callsFor(clauses, whole);
    runs.push(calls, damagedCalls(random, calls));
    for (const _ of range(hasRat ? 20 : 2)) runs.push(await callsFor(clauses, damagedSteps(random, whole)));
  }
  for (const random of range(100).map(seededRandom)) {
    const { clauses, steps } = randomLsrCase(random);
    const calls = await callsFor(clauses, steps, "lsr");
    runs.push(calls, damagedCalls(random, calls));
  }
  return runs;
}

/** Each call as a line, with the shipped program's result. */
function proofLines(calls) {
  const checker = new ProofChecker();
  const resultOf = ([name, ...args]) => [checker[name](...args) ?? 0, checker.faultAt, checker.faultCount];
  return [["new", "new"], ...calls.map((call) => [call.join(";"), String(resultOf(call))])];
}

function modelLine(seed) {
  const random = seededRandom(seed);
  const literal = () => randomSign(random, [1, 2, 3, 9, 17, 2 ** 31 - 1][below(random, 6)]);
  const model = Int32Array.from(range(below(random, 6)), literal);
  const literals = Int32Array.from(range(below(random, 9)), () => (random() < 0.25 ? 0 : literal()));
  const checker = new ModelChecker();
  return [
    `model;${model};${literals}`,
    String([checker.take(model), checker.check(literals, literals.length, 0, 3)]),
  ];
}

function trackerLines(seed) {
  const [random, tracker] = [seededRandom(seed), new ModelTracker()];
  const lines = range(60).map(() => {
    const name = [
      "assign",
      "assign",
      "addLiteral",
      "addLiteral",
      "closeClause",
      "mend",
      "holds",
      "literalAt",
    ][below(random, 8)];
    const number = randomSign(random, [1, 2, 3, 9, 17, 2 ** 31 - 1][below(random, 6)]);
    return [`tracker;${name};${number}`, String(Number(tracker[name](number)))];
  });
  return [["new", "new"], ...lines];
}

const runInLean = (lines) =>
  withTemporaryFolder(async (copy) => {
    // What `npm run verify` has built comes along. Lake builds a module again if its text differs.
    for (const part of [PROVED_FOLDER, LEAN_FOLDER])
      cpSync(projectPath(part), join(copy, part), { recursive: true });
    translateKernel(copy);
    const modules = [
      "CoreBound",
      "DimacsParser",
      "Excerpt",
      "Ledger",
      "ModelChecker",
      "ModelTracker",
      "ProofChecker",
    ];
    expect(await buildModules(copy, ...modules.map((name) => `Kernel.${name}`))).toBeUndefined();
    const options = { cwd: join(copy, LEAN_FOLDER), input: `${lines.join("\n")}\n`, lines: true };
    return (await execa("lake", ["env", "lean", "--run", "Replay.lean"], options)).stdout;
  });

test.skipIf(!onPath("lake"))(
  "both give the same results on ordinary, odd and damaged files and proofs, and on models",
  async () => {
    // Damage often repeats itself or changes nothing, and Lean is slow, so it gets each run once.
    const runs = new Map((await proofRuns()).map((calls) => [JSON.stringify(calls), calls]));
    const ofProofs = [...runs.values()].flatMap(proofLines);
    const outcomes = new Set(ofProofs.map(([, result]) => Number.parseInt(result, 10)));
    expect(Object.entries(Outcome).filter(([, outcome]) => !outcomes.has(outcome))).toEqual([]);
    const ofFiles = range(250).flatMap(parserLines);
    const faults = new Set(ofFiles.map(([, result]) => result.split(";").at(-1).split(",")[2]));
    expect(range(Parsing.POOL_FULL).filter((fault) => !faults.has(`${fault}`))).toEqual([]);
    const lines = [
      ...ofProofs,
      ...ofFiles,
      ...range(300).flatMap((seed) => [modelLine(seed), drawLine(seed), ledgerLine(seed), boundLine(seed)]),
      ...range(20).flatMap(trackerLines),
    ];
    const results = await runInLean(lines.map(([call]) => call));
    expect(lines.find(([, expected], at) => results[at] !== expected)).toBeUndefined();
  },
);
