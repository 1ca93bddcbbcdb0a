// Sends each answer of `solve` to the terminal and to the result file, in the form that the flags ask for.

import { MAX_LISTED_VARIABLE } from "../app/node/models-file.js";
import type { FileSettings } from "../app/node/settings.js";
import { answerFile } from "../app/node/solve-file.js";
import { TIME_LIMIT } from "../base/deadline.js";
import { UserError } from "../base/errors.js";
import { isAbort } from "../base/task.js";
import { eventLoopTurn } from "../base/turn.js";
import type { OutputFile } from "../io/node/output-file.js";
import { openOutputFile } from "../io/node/output-file.js";
import { isStandardOutput } from "../io/node/output-path.js";
import { describeFormat } from "../proof/formats.js";
import type { Answer } from "../solver/run/answer.js";
import { answerLines, jsonLine, MINISAT_LINES, minisatResult, STATUS_LINES } from "./answer-text.js";
import type { Batch } from "./model.js";
import { batchesOf } from "./model.js";
import type { SolveFlags } from "./solve.js";
import { elapsedSeconds, printStatistics } from "./statistics.js";
import { stopName } from "./stop.js";
import type { Printer } from "./terminal.js";
import { printNote } from "./terminal.js";

const UNINTERRUPTED_BYTES = 1 << 20;
const UNDER_ASSUMPTIONS =
  'the next answer holds under the assumptions of its "a" line, not for the whole formula';

export class AnswerPrinter {
  private declaredVariables = 0;
  private result: OutputFile | "standard output" | undefined;

  constructor(
    private readonly printer: Printer,
    private readonly flags: SolveFlags,
    private readonly settings: FileSettings,
  ) {}

  /** As with CaDiCaL, the lines of iCNF count as cubes: "sat" if any is, and "unsat" only if all are. */
  async solve(path: string): Promise<Answer["status"]> {
    const { printer, settings } = this;
    const { proofFile, simplifiedPath, signal } = settings;
    const statuses = new Set<Answer["status"]>();
    let [hasStarted, isIcnf] = [false, false];
    const answers = answerFile(path, {
      ...settings,
      readsIcnf: true,
      onStart: () => {
        hasStarted = true;
        return this.openResult();
      },
      onFormula: (formula, hasQueries = false) => {
        [this.declaredVariables, isIcnf] = [formula.declaredVariables, hasQueries];
        settings.onFormula?.(formula);
      },
    });
    for await (const answer of answers) {
      statuses.add(answer.status);
      if (proofFile && hasStarted) {
        const steps = answer.status === "unsat" ? "proof" : "steps, which refute nothing,";
        const place = proofFile.path === "-" ? "standard output" : proofFile.path;
        printer.comment(`wrote the ${steps} to ${place}, as ${describeFormat(proofFile)}`);
      }
      if (simplifiedPath !== undefined && !signal.aborted)
        printer.comment(`wrote the simplified formula to ${simplifiedPath}`);
      if (isIcnf) printer.comment(UNDER_ASSUMPTIONS);
      await this.print(answer);
    }
    return statuses.has("sat") ? "sat" : statuses.has("unknown") ? "unknown" : "unsat";
  }

  /** Empties the file before the search, so that a run which is killed leaves no stale result in it. */
  private async openResult(): Promise<void> {
    const { resultPath: path, signal } = this.settings;
    if (path === undefined || this.result) return;
    if (isStandardOutput(path)) this.result = "standard output";
    else
      this.result = await openOutputFile(path, signal).catch((error) => {
        throw isAbort(error, signal)
          ? new UserError(`stopped by ${error} before ${path} had a reader`)
          : error;
      });
  }

  private async print(answer: Answer): Promise<void> {
    // A run that was stopped before it started has not opened it yet.
    await this.openResult();
    const { printer, flags, result } = this;
    const { minisat, witness = !minisat } = flags;
    const reason = reasonFor(answer, this.settings);
    const core = answer.status === "unsat" ? answer.core : undefined;
    const variables = answer.status === "sat" ? this.variablesToList(answer.model) : 0;
    const model = (isWanted: boolean): Iterable<Batch> | undefined =>
      isWanted && answer.status === "sat" ? batchesOf(answer.model, variables) : undefined;

    if (result) {
      const text = minisat
        ? minisatResult(answer.status, model(true))
        : answerLines(STATUS_LINES[answer.status], model(witness), core);
      await this.send(text, result);
      if (result === "standard output") return;
    }
    if (flags.json)
      return this.send(jsonLine({ ...answer, reason, core: core && [...core] }, model(witness)));
    if (flags.stats) printStatistics(printer, answer.statistics);
    printer.comment(
      `${reason ? `stopped (${reason})` : howChecked(answer)} after ${elapsedSeconds().toFixed(2)} s`,
    );
    const statusLine = (minisat ? MINISAT_LINES : STATUS_LINES)[answer.status];
    await this.send(answerLines(statusLine, model(witness && (minisat || !result)), core));
  }

  async close(): Promise<void> {
    if (this.result !== "standard output") await this.result?.close();
  }

  private variablesToList(model: Int32Array): number {
    const variables = Math.max(this.declaredVariables, Math.abs(model.at(-1) ?? 0));
    if (variables <= MAX_LISTED_VARIABLE || variables === model.length) return variables;
    printNote(`with over ${MAX_LISTED_VARIABLE} variables, the model leaves out the unused ones`);
    return 0;
  }

  /** The time limit never cuts an answer short. A signal such as SIGINT can, if the model is long. */
  private async send(
    pieces: Iterable<string>,
    target: AnswerPrinter["result"] = "standard output",
  ): Promise<void> {
    const { signal } = this.settings;
    let written = 0;
    for (const piece of pieces) {
      if (written > UNINTERRUPTED_BYTES) {
        await eventLoopTurn();
        if (signal.aborted && signal.reason !== TIME_LIMIT)
          throw new UserError(`stopped by ${signal.reason} in the middle of the model`);
      }
      written += piece.length;
      if (target === "standard output") await this.printer.write(piece);
      else {
        target.write(Buffer.from(piece));
        await target.ready();
      }
    }
  }
}

function reasonFor(answer: Answer, { signal, simplifiedPath }: FileSettings): string | undefined {
  if (answer.status !== "unknown") return undefined;
  if (answer.reason !== "aborted") return simplifiedPath === undefined ? answer.reason : "simplified";
  return stopName(signal);
}

function howChecked({ status, certified }: Answer): string {
  if (!certified) return "solved, but not checked,";
  return `certified: the checker accepted the ${status === "sat" ? "model" : "proof"}`;
}
