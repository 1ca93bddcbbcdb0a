// Runs an outside solver on one formula, and judges all that it gives: its proof, its answer and its model.

import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { ProofVerdict } from "../../app/check/verdict.js";
import { checkProofAt } from "../../app/node/check-file.js";
import { solving } from "../../app/single-session.js";
import { Deadline } from "../../base/deadline.js";
import { FormatError, UserError } from "../../base/errors.js";
import { runInTurns, unlessAborted } from "../../base/task.js";
import { writeChunks } from "../../io/node/outputs.js";
import type { Ending } from "../../io/node/program.js";
import { runProgram } from "../../io/node/program.js";
import type { Clauses } from "../../proof/dimacs/clause-lists.js";
import { toDimacs, toFormula } from "../../proof/dimacs/clause-lists.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { claimOf, modelFault } from "./answer.js";
import type { Symptom, Tally } from "./campaign.js";
import type { Choice, Paths, SolverCommand } from "./solver-command.js";

/** Once a fault is known, a run that takes this many times as long is not waited for. */
const PATIENCE = 5;
const MIN_PATIENCE_SECONDS = 1;
/** Our own answer may take this long for each second that the solver gets. */
const OWN_SECONDS = 10;

export const newTally = (): Tally => ({ formulas: 0, sat: 0, unsat: 0, unknown: 0, models: 0 });

export class SolverTrial {
  private readonly paths: Paths;
  private lastSeconds = 0;

  /** Trials that run at once need different names, for their files in the folder. */
  constructor(
    private readonly command: SolverCommand,
    private timeoutSeconds: number,
    folder: string,
    name: string,
    private readonly signal: AbortSignal,
  ) {
    this.paths = { formula: join(folder, `formula${name}.cnf`), proof: join(folder, `proof${name}`) };
  }

  /** To be called after the run that showed the fault, since a reducer runs the solver thousands of times. */
  hurry({ kind }: Symptom): void {
    if (kind !== "hang")
      this.timeoutSeconds = Math.min(
        this.timeoutSeconds,
        Math.max(MIN_PATIENCE_SECONDS, PATIENCE * this.lastSeconds),
      );
  }

  /** After an abort it finds no fault. */
  async run(clauses: Clauses, options: readonly Choice[], tally = newTally()): Promise<Symptom | undefined> {
    const { paths, signal, timeoutSeconds } = this;
    await writeChunks(paths.formula, [Buffer.from(toDimacs(clauses))], undefined);
    rmSync(paths.proof, { force: true });
    const start = performance.now();
    const words = this.command.wordsFor(options, paths);
    const ending = await runProgram({ words, timeoutSeconds }, "", signal);
    this.lastSeconds = (performance.now() - start) / 1000;
    return signal.aborted ? undefined : this.judge(clauses, ending, tally).catch(unlessAborted(signal));
  }

  /** An invalid step comes first, since it is the cause of whatever else goes wrong. */
  private async judge(clauses: Clauses, ending: Ending, tally: Tally): Promise<Symptom | undefined> {
    const claim = ending.fault ?? claimOf(ending);
    const verdict = this.command.writesProof ? await this.checkProof(clauses) : undefined;
    if (verdict?.status === "not verified") {
      const isCutShort = typeof claim !== "string" || claim === "unknown";
      if (!(verdict.refusal.truncated && isCutShort))
        return { kind: "invalid proof", detail: verdict.refusal.message };
    } else if (verdict) tally.lemmas = (tally.lemmas ?? 0) + verdict.checkedLemmas;
    if (typeof claim !== "string") return claim;

    const valueLines = ending.stdout.split(/[\r\n]/).filter((line) => /^v(\s|$)/.test(line));
    const hasModel = claim === "sat" && valueLines.length > 0;
    const wrongModel = hasModel ? modelFault(clauses, valueLines) : undefined;
    if (hasModel) tally.models++;
    const isProved = claim === "unsat" ? verdict?.status === "verified" : hasModel && !wrongModel;
    if (isProved || claim === "unknown") {
      tally[claim]++;
      return undefined;
    }

    const status = await this.ownAnswer(clauses);
    if (status === undefined) tally.unjudged = (tally.unjudged ?? 0) + 1;
    else tally[claim]++;
    if (status !== undefined && claim !== status)
      return { kind: "wrong answer", detail: `it says ${claim}, but the certified answer is ${status}` };
    if (claim === "sat" || !this.command.writesProof) return wrongModel;
    const cause = verdict
      ? "its proof refutes nothing, though every step is valid"
      : "it wrote no file at {proof}";
    return { kind: "incomplete proof", detail: `it says unsat, but ${cause}` };
  }

  private async checkProof(clauses: Clauses): Promise<ProofVerdict | undefined> {
    if (!existsSync(this.paths.proof)) return undefined;
    const settings = { everyStep: true, jobs: 1, name: "its proof", signal: this.signal };
    return checkProofAt(toFormula(clauses), this.paths.proof, settings).catch((error) => {
      // A format that we do not check is no fault of the solver's.
      throw error instanceof FormatError ? new UserError(error.message) : error;
    });
  }

  /** Undefined if the formula is too hard. */
  private async ownAnswer(clauses: Clauses): Promise<string | undefined> {
    const deadline = new Deadline(
      OWN_SECONDS * Math.max(this.timeoutSeconds, MIN_PATIENCE_SECONDS),
      this.signal,
    );
    const settings = { options: { ...DEFAULT_OPTIONS, rat: true }, engine: "wasm", check: true } as const;
    const task = solving(toFormula(clauses), settings);
    const answer = await runInTurns(task, deadline).catch(unlessAborted(deadline));
    this.signal.throwIfAborted();
    return answer?.status === "unknown" ? undefined : answer?.status;
  }
}
