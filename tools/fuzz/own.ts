// Fuzzes qedsat itself. A run is one formula and ten trails, each under random options.

import fc from "fast-check";
import { AuditFailure, auditor } from "../../app/audit.js";
import { solving } from "../../app/single-session.js";
import { runToEnd } from "../../base/task.js";
import { Refusal } from "../../checker/kernel/index.js";
import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import { toFormula } from "../../proof/dimacs/clause-lists.js";
import { LoadedTrail } from "../../solver/host/loaded-trail.js";
import type { Options } from "../../solver/options.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import type { Answer } from "../../solver/run/answer.js";
import type { Conflict } from "../../spec/arbitrary-trails.js";
import {
  arbitraryConflicts,
  LARGE_TRAILS,
  MEDIUM_TRAILS,
  SMALL_TRAILS,
} from "../../spec/arbitrary-trails.js";
import { brokenPromise, showClause } from "../../spec/claims.js";
import { firstUip } from "../../spec/minimize.js";
import { bruteForce, satisfies } from "../../spec/semantics.js";
import { Trail } from "../../spec/trail.js";
import { enableAssertions } from "../../wasm/target.js";
import type { Campaign, CampaignResult, Finding, Symptom, Tally } from "./campaign.js";
import { jsonLines, valuesOf } from "./campaign.js";
import { arbitraryOptions, arbitraryProblems } from "./options.js";
import { reduceFormula } from "./reduce-formula.js";
import type { Deduction } from "./reduce-trail.js";
import { reduceTrail } from "./reduce-trail.js";
import { Reducer } from "./reducer.js";

const TRAILS_PER_RUN = 10;
const BRUTE_FORCE_VARIABLES = 12;
/** Far more than any of the formulas needs. */
const HANG_TICKS = 2e9;

/** The audit is slow, so it gets only the start of a long search. */
const WAYS_TO_RUN = [
  { weight: 6, way: { engine: "wasm", conflictLimit: 20_000 } },
  { weight: 1, way: { engine: "js", conflictLimit: 20_000 } },
  { weight: 1, way: { engine: "js", conflictLimit: 300, audit: true } },
] as const;

type Way = (typeof WAYS_TO_RUN)[number]["way"];

class Hang extends Error {}

export function faultOf(error: unknown): Symptom {
  const detail = error instanceof Error ? error.message : String(error);
  if (error instanceof Refusal) return { kind: "refused by the checker", detail };
  if (error instanceof AuditFailure) return { kind: "audit breach", detail };
  return { kind: error instanceof Hang ? "hang" : "crash", detail };
}

export function wrongAnswer(clauses: Clauses, answer: Answer): Symptom | undefined {
  const isSmall = (): boolean => toFormula(clauses).maxVariable <= BRUTE_FORCE_VARIABLES;
  const isWrong =
    answer.status === "sat"
      ? !satisfies(clauses, answer.model)
      : answer.status === "unsat" && isSmall() && bruteForce(clauses);
  return isWrong
    ? { kind: "wrong answer", detail: `the certified answer "${answer.status}" is wrong` }
    : undefined;
}

/** The kernel checks every step as it is made, whatever the answer turns out to be. */
function testFormula(clauses: Clauses, given: Partial<Options>, way: Way, tally: Tally): Symptom | undefined {
  const options = { ...DEFAULT_OPTIONS, ...given };
  try {
    const answer = runToEnd(
      solving(toFormula(clauses), {
        ...way,
        options,
        traceListener: "audit" in way ? auditor(options) : undefined,
        check: true,
        onProgress(statistics) {
          if (statistics().ticks > HANG_TICKS) throw new Hang(`no answer after ${HANG_TICKS} ticks`);
        },
      }),
    );
    tally[answer.status]++;
    tally.conflicts += answer.statistics.conflicts;
    return wrongAnswer(clauses, answer);
  } catch (error) {
    return faultOf(error);
  }
}

function testTrail({ trail: entries, conflict }: Conflict, given: Partial<Options>): Symptom | undefined {
  try {
    const options = { ...DEFAULT_OPTIONS, ...given };
    const [trail, engine] = [new Trail(entries), new LoadedTrail(entries)];
    const uipClause = firstUip(trail, conflict);
    const [deduced, defined] = [engine.deduce(conflict), uipClause].map(showClause);
    if (deduced !== defined)
      return { kind: "wrong clause", detail: `it deduces ${deduced} instead of ${defined}` };
    // The conflict goes first, to leave behind whatever state a shortener may wrongly keep.
    const shorten = engine.shortener(options);
    const detail = [conflict, uipClause]
      .map((clause) => brokenPromise(trail, clause, shorten(clause), options))
      .find(Boolean);
    return detail ? { kind: "wrong clause", detail } : undefined;
  } catch (error) {
    return faultOf(error);
  }
}

/** Stops at the first fault. */
export async function fuzzOwn({ seed, runs, signal, pause }: Campaign): Promise<CampaignResult> {
  enableAssertions();
  const ways = fc.oneof(
    ...WAYS_TO_RUN.map(({ weight, way }) => ({ weight, arbitrary: fc.constant<Way>(way) })),
  );
  const formulas = fc.tuple(arbitraryProblems(), ways);
  const conflicts = fc.oneof(
    { arbitrary: arbitraryConflicts(SMALL_TRAILS), weight: 10 },
    { arbitrary: arbitraryConflicts(MEDIUM_TRAILS), weight: 20 },
    { arbitrary: arbitraryConflicts(LARGE_TRAILS), weight: 1 },
  );
  const methods = arbitraryOptions(["minimize", "shrink"]);
  const trails = valuesOf(fc.tuple(conflicts, methods), seed, TRAILS_PER_RUN * runs);
  const tally = { formulas: 0, sat: 0, unsat: 0, unknown: 0, conflicts: 0, trails: 0 };

  async function formulaFinding(
    clauses: Clauses,
    options: Partial<Options>,
    way: Way,
  ): Promise<Finding | undefined> {
    tally.formulas++;
    const fault = testFormula(clauses, options, way, tally);
    if (!fault) return undefined;
    const retest = (fewer: Clauses) =>
      pause(tally).then(() => testFormula(fewer, options, way, { ...tally }));
    const finding = await reduceFormula(new Reducer(clauses, fault, retest, signal));
    // The replay needs --audit, which is the only way to turn the assertions on outside the fuzzer.
    const settings = { ...options, ...way, ...(way.engine === "js" && { audit: true }) };
    return { ...finding, settings };
  }

  async function trailFinding(
    { trail, conflict }: Conflict,
    options: Partial<Options>,
  ): Promise<Finding | undefined> {
    tally.trails++;
    const fault = testTrail({ trail, conflict }, options);
    if (!fault) return undefined;
    const asConflict = (input: Deduction): Conflict => ({ trail: input.trail, conflict: input.clause });
    const retest = async (input: Deduction) => testTrail(asConflict(input), options);
    const reducer = new Reducer<Deduction>({ trail, clause: conflict }, fault, retest, signal);
    await reduceTrail(reducer, () => true);
    const detail = `${reducer.fault.detail}, with the options ${JSON.stringify(options)}`;
    return { kind: fault.kind, detail, ending: ".json", text: jsonLines([asConflict(reducer.input)]) };
  }

  for (const [problem, way] of valuesOf(formulas, seed, runs)) {
    let finding = await formulaFinding(...problem, way);
    for (let count = 0; count < TRAILS_PER_RUN; count++)
      finding ??= await trailFinding(...(trails.next().value as [Conflict, Partial<Options>]));
    if (finding) return { tally, findings: [finding] };
    await pause(tally);
    if (signal.aborted) break;
  }
  return { tally, findings: [] };
}
