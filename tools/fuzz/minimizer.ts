// Fuzzes anyone's clause minimization: one JSON trail a line in, one clause a line out.
// A process gets a batch of lines and then the end of its input, so it need not flush.

import fc from "fast-check";
import { jsonOrUndefined } from "../../base/json.js";
import type { Program } from "../../io/node/program.js";
import { excerpt, runProgram } from "../../io/node/program.js";
import type { Conflict, TrailShape } from "../../spec/arbitrary-trails.js";
import {
  arbitraryConflicts,
  DEEP_TRAILS,
  LARGE_TRAILS,
  MEDIUM_TRAILS,
  SMALL_TRAILS,
} from "../../spec/arbitrary-trails.js";
import { assess, showClause } from "../../spec/claims.js";
import { firstUip } from "../../spec/minimize.js";
import { rotated } from "../../spec/random.js";
import type { Clause } from "../../spec/trail.js";
import { Trail } from "../../spec/trail.js";
import { clauseSchema } from "../trail-case.js";
import type { Campaign, CampaignResult, Finding, Symptom } from "./campaign.js";
import { batchesOf, jsonLines } from "./campaign.js";
import type { Deduction } from "./reduce-trail.js";
import { reduceTrail } from "./reduce-trail.js";
import { Reducer } from "./reducer.js";

interface BatchSymptom extends Symptom {
  /** The trail that shows the fault, and the answer to it. Absent if the whole process failed. */
  readonly input?: Deduction;
  readonly learned?: Clause | undefined;
}

const INCOMPLETE = "incomplete";

/** A JSON array, or numbers as in DIMACS, with or without the closing 0. */
function parseClause(line: string): Clause | undefined {
  const words = line.trim().split(/\s+/).filter(Boolean);
  const json = line.includes("[") ? line : `[${(words.at(-1) === "0" ? words.slice(0, -1) : words).join()}]`;
  return clauseSchema.safeParse(jsonOrUndefined(json)).data;
}

function judge(input: Deduction, line: string): BatchSymptom | undefined {
  const learned = parseClause(line);
  const fault = (kind: string, detail: string): BatchSymptom => ({ kind, detail, input, learned });
  if (!learned) return fault("no answer", `the line "${excerpt(line)}" is no clause`);
  const { sound, conflicting, redundant } = assess(new Trail(input.trail), input.clause, learned);
  const change = `it turns ${showClause(input.clause)} into ${showClause(learned)}`;
  if (!sound) return fault("unsound", `${change}, which does not follow`);
  if (!conflicting) return fault("not conflicting", `${change}, which the trail does not make false`);
  return redundant.length > 0
    ? fault(INCOMPLETE, `${change}, where ${redundant[0]} is still redundant`)
    : undefined;
}

async function faultsIn(
  batch: readonly Deduction[],
  program: Program,
  signal: AbortSignal,
): Promise<BatchSymptom[]> {
  const { stdout, exitCode, fault, summary } = await runProgram(program, jsonLines(batch), signal);
  if (signal.aborted) return [];
  if (fault || exitCode !== 0) return [fault ?? { kind: "crash", detail: summary }];
  const lines = stdout === "" ? [] : stdout.replace(/\n$/, "").split("\n");
  if (lines.length !== batch.length)
    return [{ kind: "no answer", detail: `it wrote ${lines.length} lines for ${batch.length} trails` }];
  return batch.flatMap((input, index) => judge(input, lines[index]) ?? []);
}

/** Stops at the first fault other than an incomplete clause, which must not hide an unsound one. */
export async function fuzzMinimizer(
  words: readonly string[],
  { seed, runs, timeout, inOrder, allowIncomplete, signal, pause }: Campaign,
): Promise<CampaignResult> {
  const program = { words, timeoutSeconds: timeout };
  const shaped = (shape: TrailShape, weight: number): fc.WeightedArbitrary<Conflict> => ({
    arbitrary: arbitraryConflicts({ ...shape, interleaved: !inOrder }),
    weight,
  });
  const deductions = fc
    .tuple(
      fc.oneof(
        shaped(SMALL_TRAILS, 10),
        shaped(MEDIUM_TRAILS, 16),
        shaped(LARGE_TRAILS, 1),
        shaped(DEEP_TRAILS, 3),
      ),
      fc.nat(),
    )
    .map(([{ trail, conflict }, turn]) => ({
      trail,
      clause: rotated(firstUip(new Trail(trail), conflict), turn),
    }));

  /** What a minimizer may rely on: a first-UIP clause without root literals. */
  function isAllowed({ trail: entries, clause }: Deduction): boolean {
    const trail = new Trail(entries);
    const isDeduced =
      clause.length > 0 && showClause(firstUip(trail, clause)) === showClause(trail.sorted(clause));
    return isDeduced && (!inOrder || trail.isInOrder());
  }

  async function reduce(batch: readonly Deduction[], fault: BatchSymptom): Promise<Finding> {
    const test = async (some: readonly Deduction[]): Promise<BatchSymptom | undefined> =>
      (await faultsIn(some, program, signal)).find(({ kind }) => kind === fault.kind);
    const ofBatch = new Reducer(batch, fault, test, signal);
    if (!(await ofBatch.attempt(fault.input && [fault.input]))) await ofBatch.drop(batch, (some) => some);
    const { kind, detail } = ofBatch.fault;
    // A fault that needs several trails comes from state that the program keeps between lines.
    if (ofBatch.input.length > 1) return { kind, detail, ending: ".jsonl", text: jsonLines(ofBatch.input) };

    const ofTrail = new Reducer(ofBatch.input[0], ofBatch.fault, (input) => test([input]), signal);
    await reduceTrail(ofTrail, isAllowed);
    const { learned }: BatchSymptom = ofTrail.fault;
    const text = jsonLines([{ ...ofTrail.input, learned }]);
    return { kind, detail: ofTrail.fault.detail, ending: ".json", text };
  }

  const tally = { trails: 0, unsound: 0, incomplete: 0 };
  const findings: Finding[] = [];
  for (const batch of batchesOf(deductions, seed, runs)) {
    const faults = await faultsIn(batch, program, signal);
    if (signal.aborted) break;
    tally.trails += batch.length;
    for (const kind of ["unsound", INCOMPLETE] as const)
      tally[kind] += faults.filter((fault) => fault.kind === kind).length;

    faults.sort((a, b) => (a.input?.trail.length ?? 0) - (b.input?.trail.length ?? 0));
    const incomplete = faults.find(({ kind }) => kind === INCOMPLETE);
    if (incomplete && !allowIncomplete && findings.length === 0)
      findings.push(await reduce(batch, incomplete));
    const grave = faults.find(({ kind }) => kind !== INCOMPLETE);
    if (grave) return { tally, findings: [await reduce(batch, grave), ...findings] };
    await pause(tally);
  }
  return { tally, findings };
}
