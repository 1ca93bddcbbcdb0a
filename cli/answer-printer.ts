// Sends each answer of `solve` to the terminal and to the result file, in the form that the flags ask for.
// Answers queue up until `flush`, so that many short calls share one write.

import { MAX_LISTED_VARIABLE } from "../app/node/models-file.js";
import type { AnswerListener } from "../app/node/query-file.js";
import type { FileSettings } from "../app/node/settings.js";
import { answerEach } from "../app/node/solve-file.js";
import { TIME_LIMIT } from "../base/deadline.js";
import { UserError } from "../base/errors.js";
import { isAbort } from "../base/task.js";
import { eventLoopTurn } from "../base/turn.js";
import type { OutputFile } from "../io/node/output-file.js";
import { openOutputFile } from "../io/node/output-file.js";
import { isStandardOutput } from "../io/node/output-path.js";
import { describeFormat } from "../proof/formats.js";
import type { Answer, AnyAnswer } from "../solver/run/answer.js";
import { answerLines, jsonLine, MINISAT_LINES, minisatResult, STATUS_LINES } from "./answer-text.js";
import type { Batch } from "./model.js";
import { batchesOf } from "./model.js";
import type { SolveFlags } from "./solve.js";
import { elapsedSeconds, statisticsLines } from "./statistics.js";
import { stopName } from "./stop.js";
import type { Printer } from "./terminal.js";
import { printNote } from "./terminal.js";

const WRITE_BYTES = 1 << 16;
const UNINTERRUPTED_BYTES = 1 << 20;
const UNDER_ASSUMPTIONS =
  'the next answer holds under the assumptions of its "a" line, not for the whole formula';

/** A text in pieces. Those of a model are made only as they are written. */
type Text = Iterable<string>;

export class AnswerPrinter implements AnswerListener {
  readonly wantsModel: boolean;
  private readonly printsModel: boolean;
  private readonly resultGoesTo: "file" | "standard output" | undefined;
  private readonly statuses = new Set<Answer["status"]>();
  private readonly forTerminal: Text[] = [];
  private readonly forResultFile: Text[] = [];
  private resultFile: OutputFile | undefined;
  private declaredVariables = 0;
  private hasStarted = false;
  private isIcnf = false;

  constructor(
    private readonly printer: Printer,
    private readonly flags: SolveFlags,
    private readonly settings: FileSettings,
  ) {
    const { minisat = false, witness = !minisat } = flags;
    const { resultPath } = settings;
    if (resultPath !== undefined)
      this.resultGoesTo = isStandardOutput(resultPath) ? "standard output" : "file";
    this.printsModel = witness;
    this.wantsModel = witness || (minisat && resultPath !== undefined);
  }

  /** As with CaDiCaL, the lines of iCNF count as cubes: "sat" if any is, and "unsat" only if all are. */
  async solve(path: string): Promise<Answer["status"]> {
    const { statuses } = this;
    const settings: FileSettings = {
      ...this.settings,
      onStart: () => {
        this.hasStarted = true;
        return this.openResult();
      },
      onFormula: (formula, hasQueries = false) => {
        [this.declaredVariables, this.isIcnf] = [formula.declaredVariables, hasQueries];
        this.settings.onFormula?.(formula, hasQueries);
      },
    };
    await answerEach(path, settings, this).finally(() => this.flush());
    return statuses.has("sat") ? "sat" : statuses.has("unknown") ? "unknown" : "unsat";
  }

  take(answer: AnyAnswer): void {
    const { flags, forTerminal, printsModel, resultGoesTo } = this;
    const { status } = answer;
    const reason = reasonFor(answer, this.settings);
    const core = status === "unsat" ? answer.core : undefined;
    const model = this.listing(answer);
    this.statuses.add(status);
    this.commentOnOutputs(answer);
    if (this.isIcnf) this.comment(UNDER_ASSUMPTIONS);

    if (resultGoesTo) {
      const text = flags.minisat
        ? minisatResult(status, model(true))
        : answerLines(STATUS_LINES[status], model(printsModel), core);
      (resultGoesTo === "file" ? this.forResultFile : forTerminal).push(text);
      if (resultGoesTo === "standard output") return;
    }
    if (flags.json) {
      forTerminal.push(jsonLine({ ...answer, reason, core: core && [...core] }, model(printsModel)));
      return;
    }
    if (flags.stats) forTerminal.push([statisticsLines(answer.statistics)]);
    if (!flags.quiet)
      this.comment(
        `${reason ? `stopped (${reason})` : howChecked(answer)} after ${elapsedSeconds().toFixed(2)} s`,
      );
    const statusLine = (flags.minisat ? MINISAT_LINES : STATUS_LINES)[status];
    forTerminal.push(answerLines(statusLine, model(printsModel && (flags.minisat || !resultGoesTo)), core));
  }

  /** An answer reaches the terminal only after its result has been written. */
  async flush(): Promise<void> {
    const [forResultFile, forTerminal] = [this.forResultFile.splice(0), this.forTerminal.splice(0)];
    // A run that was stopped before it started has not opened it yet.
    if (forResultFile.length > 0) await this.openResult();
    const { resultFile } = this;
    if (resultFile)
      await this.send(forResultFile, (text) => {
        resultFile.write(Buffer.from(text));
        return resultFile.ready();
      });
    await this.send(forTerminal, (text) => this.printer.write(text));
  }

  async close(): Promise<void> {
    await this.resultFile?.close();
  }

  /** Empties the file before the search, so that a run which is killed leaves no stale result in it. */
  private async openResult(): Promise<void> {
    const { resultPath: path, signal } = this.settings;
    if (path === undefined || this.resultGoesTo !== "file") return;
    this.resultFile ??= await openOutputFile(path, signal).catch((error) => {
      throw isAbort(error, signal) ? new UserError(`stopped by ${error} before ${path} had a reader`) : error;
    });
  }

  private comment(text: string): void {
    const line = this.printer.commentLine(text);
    if (line) this.forTerminal.push([line]);
  }

  private commentOnOutputs({ status }: AnyAnswer): void {
    const { proofFile, simplifiedPath, signal } = this.settings;
    if (proofFile && this.hasStarted) {
      const steps = status === "unsat" ? "proof" : "steps, which refute nothing,";
      const place = proofFile.path === "-" ? "standard output" : proofFile.path;
      this.comment(`wrote the ${steps} to ${place}, as ${describeFormat(proofFile)}`);
    }
    if (simplifiedPath !== undefined && !signal.aborted)
      this.comment(`wrote the simplified formula to ${simplifiedPath}`);
  }

  /** Returns a function that lists the answer's model, if it has one. */
  private listing(answer: AnyAnswer): (isWanted: boolean) => Iterable<Batch> | undefined {
    if (answer.status !== "sat" || !answer.model || !this.wantsModel) return () => undefined;
    // Later calls run before this model is printed.
    const model = this.isIcnf ? answer.model.slice() : answer.model;
    const variables = this.variablesToList(model);
    return (isWanted) => (isWanted ? batchesOf(model, variables) : undefined);
  }

  private variablesToList(model: Int32Array): number {
    const variables = Math.max(this.declaredVariables, Math.abs(model.at(-1) ?? 0));
    if (variables <= MAX_LISTED_VARIABLE || variables === model.length) return variables;
    printNote(`with over ${MAX_LISTED_VARIABLE} variables, the model leaves out the unused ones`);
    return 0;
  }

  /** The time limit never cuts an answer short. A signal such as SIGINT can, if the model is long. */
  private async send(texts: readonly Text[], write: (text: string) => Promise<void>): Promise<void> {
    const { signal } = this.settings;
    let unwritten = "";
    for (const text of texts) {
      let length = 0;
      for (const piece of text) {
        if (length > UNINTERRUPTED_BYTES) {
          await eventLoopTurn();
          if (signal.aborted && signal.reason !== TIME_LIMIT)
            throw new UserError(`stopped by ${signal.reason} in the middle of the model`);
        }
        length += piece.length;
        unwritten += piece;
        if (unwritten.length < WRITE_BYTES) continue;
        await write(unwritten);
        unwritten = "";
      }
    }
    if (unwritten) await write(unwritten);
  }
}

function reasonFor(answer: AnyAnswer, { signal, simplifiedPath }: FileSettings): string | undefined {
  if (answer.status !== "unknown") return undefined;
  if (answer.reason !== "aborted") return simplifiedPath === undefined ? answer.reason : "simplified";
  return stopName(signal);
}

function howChecked({ status, certified }: AnyAnswer): string {
  if (!certified) return "solved, but not checked,";
  return `certified: the checker accepted the ${status === "sat" ? "model" : "proof"}`;
}
