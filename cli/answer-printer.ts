// Sends each answer of `solve` to the terminal and to the result file, in the form that the flags ask for.

import type { Answer, OutputFile, SealedFormula } from "../api/node/command.js";
import {
  eventLoopTurn,
  isStandardOutput,
  openOutputFile,
  TIME_LIMIT,
  UserError,
} from "../api/node/command.js";
import { answerLines, jsonLine, MINISAT_LINES, minisatResult, STATUS_LINES } from "./answer-text.js";
import type { Batch } from "./model.js";
import { batchesOf, MAX_LISTED_VARIABLE } from "./model.js";
import { elapsedSeconds, printStatistics } from "./statistics.js";
import type { Printer } from "./terminal.js";
import { printDiagnostic } from "./terminal.js";

export interface AnswerFlags {
  readonly witness?: boolean;
  readonly minisat?: true;
  readonly stats?: true;
  readonly json?: true;
  readonly simplified?: string;
}

const UNINTERRUPTED_BYTES = 1 << 20;

export class AnswerPrinter {
  /** Undefined until the formula has been read. */
  formula: SealedFormula | undefined;
  private result: OutputFile | "standard output" | undefined;

  constructor(
    private readonly printer: Printer,
    private readonly flags: AnswerFlags,
    private readonly resultPath: string | undefined,
    private readonly signal: AbortSignal,
  ) {}

  /** Empties the file before the search, so that a run which is killed leaves no stale result in it. */
  async openResult(): Promise<void> {
    const path = this.resultPath;
    if (path === undefined || this.result) return;
    if (isStandardOutput(path)) this.result = "standard output";
    else
      this.result = await openOutputFile(path, this.signal).catch((error) => {
        throw error === this.signal.reason
          ? new UserError(`stopped by ${error} before ${path} had a reader`)
          : error;
      });
  }

  async print(answer: Answer): Promise<void> {
    // A run that was stopped before it started has not opened it yet.
    await this.openResult();
    const { printer, flags, result } = this;
    const { minisat, witness = !minisat } = flags;
    const reason = reasonFor(answer, this.signal, flags);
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
    const variables = Math.max(this.formula?.declaredVariables ?? 0, Math.abs(model.at(-1) ?? 0));
    if (variables <= MAX_LISTED_VARIABLE || variables === model.length) return variables;
    printDiagnostic(
      "note",
      `with over ${MAX_LISTED_VARIABLE} variables, the model leaves out the unused ones`,
    );
    return 0;
  }

  /** The time limit never cuts an answer short. A signal such as SIGINT can, if the model is long. */
  private async send(
    pieces: Iterable<string>,
    target: AnswerPrinter["result"] = "standard output",
  ): Promise<void> {
    const { signal } = this;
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

function reasonFor(answer: Answer, signal: AbortSignal, { simplified }: AnswerFlags): string | undefined {
  if (answer.status !== "unknown") return undefined;
  if (answer.reason !== "aborted") return simplified === undefined ? answer.reason : "simplified";
  return signal.reason === TIME_LIMIT ? TIME_LIMIT : "interrupted";
}

function howChecked({ status, certified }: Answer): string {
  if (!certified) return "solved, but not checked,";
  return `certified: the checker accepted the ${status === "sat" ? "model" : "proof"}`;
}
