// Fuzzes `--jobs`. The budgets are so tiny that even small formulas are split again and again.

import { Readable } from "node:stream";
import fc from "fast-check";
import { checkChunks } from "../../app/check/check.js";
import { solving } from "../../app/single-session.js";
import { Deadline } from "../../base/deadline.js";
import { runToEnd } from "../../base/task.js";
import { eventLoopTurn } from "../../base/turn.js";
import { solveInCubes } from "../../parallel/index.js";
import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import { toFormula } from "../../proof/dimacs/clause-lists.js";
import type { ProofFormat } from "../../proof/formats.js";
import { FORMAT_NAMES } from "../../proof/formats.js";
import type { Options } from "../../solver/options.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import type { Campaign, CampaignResult, Symptom, Tally } from "./campaign.js";
import { valuesOf } from "./campaign.js";
import { arbitraryProblems } from "./options.js";
import { faultOf, wrongAnswer } from "./own.js";
import { reduceFormula } from "./reduce-formula.js";
import { Reducer } from "./reducer.js";

const CONFLICT_LIMIT = 5000;
/** Far more than so few conflicts need. */
const HANG_SECONDS = 60;

interface Trial {
  readonly options: Partial<Options>;
  readonly way: { jobs: number; cubeConflicts: number; hedge: boolean; conflictLimit: number };
  readonly format: ProofFormat;
}

async function testFormula(clauses: Clauses, trial: Trial, tally: Tally): Promise<Symptom | undefined> {
  const { options, way, format } = trial;
  const deadline = new Deadline(HANG_SECONDS);
  const chunks: Uint8Array[] = [];
  let cubes = 0;
  try {
    const answer = await solveInCubes(
      toFormula(clauses),
      {
        ...way,
        options: { ...DEFAULT_OPTIONS, ...options },
        engine: "wasm",
        check: true,
        proof: { ...format, write: (bytes) => void chunks.push(bytes.slice()) },
        signal: deadline.signal,
        onCubes(progress) {
          cubes = progress().open + progress().closed;
        },
      },
      eventLoopTurn,
    );
    if (deadline.signal.aborted) return { kind: "hang", detail: `no answer after ${HANG_SECONDS} s` };
    tally[answer.status]++;
    tally.cubes += cubes;
    if (answer.status !== "unsat") return wrongAnswer(clauses, answer);
    const proof = Readable.from(chunks).iterator();
    const verdict = await checkChunks(toFormula(clauses), proof, {
      name: "proof",
      format,
      everyStep: true,
    });
    if (verdict.status === "verified") return wrongAnswer(clauses, answer);
    return {
      kind: "bad proof",
      detail: `its ${format.encoding} ${format.format} gets ${JSON.stringify(verdict)}`,
    };
  } catch (error) {
    return faultOf(error);
  } finally {
    deadline.release();
  }
}

/** Whether the formula outlasts one cube's budget. Most do not, and would never be split. */
function needsSplitting(clauses: Clauses, { options, way }: Trial): boolean {
  const settings = {
    options: { ...DEFAULT_OPTIONS, ...options, symmetry: false },
    conflictLimit: way.cubeConflicts,
  };
  try {
    const answer = runToEnd(solving(toFormula(clauses), { ...settings, engine: "wasm", check: false }));
    return answer.status === "unknown";
  } catch {
    // The test will find this fault again, and report it.
    return true;
  }
}

/** Stops at the first fault. */
export async function fuzzJobs(
  jobs: number,
  { seed, runs, signal, pause }: Campaign,
): Promise<CampaignResult> {
  const trials = fc.record({
    way: fc.record({
      jobs: fc.constant(jobs),
      cubeConflicts: fc.constantFrom(0, 1, 3, 20),
      // A hedge mostly wins before the second thread has started.
      hedge: fc.constantFrom(false, false, false, true),
      conflictLimit: fc.constant(CONFLICT_LIMIT),
    }),
    format: fc.record({
      format: fc.constantFrom(...FORMAT_NAMES),
      encoding: fc.constantFrom("text", "binary"),
    }),
  });
  const tally = { formulas: 0, sat: 0, unsat: 0, unknown: 0, cubes: 0 };
  for (const [[clauses, options], choices] of valuesOf(
    fc.tuple(arbitraryProblems(), trials),
    seed,
    Infinity,
  )) {
    const trial = { ...choices, options };
    await pause(tally);
    if (signal.aborted || tally.formulas === runs) break;
    if (!needsSplitting(clauses, trial)) continue;
    tally.formulas++;
    const fault = await testFormula(clauses, trial, tally);
    if (!fault) continue;
    const retest = (fewer: Clauses) => testFormula(fewer, trial, { ...tally });
    const finding = await reduceFormula(new Reducer<Clauses>(clauses, fault, retest, signal));
    const { hedge, ...way } = trial.way;
    const settings = { ...trial.options, ...way, ...(!hedge && { hedge }) };
    return { tally, findings: [{ ...finding, settings }] };
  }
  return { tally, findings: [] };
}
