// Answers the `a` lines of iCNF as they are read, so that another program can hold a dialogue over a pipe.
// The lines that are at hand are one task, in which a call costs no promise, timer or write of its own.

import { UserError } from "../../base/errors.js";
import type { Task } from "../../base/task.js";
import { isAbort, runInTurns } from "../../base/task.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import type { SealingOptions } from "../../checker/kernel/readers/index.js";
import { borrowInput, inputName } from "../../io/node/input.js";
import { ReadAhead } from "../../io/node/read-ahead.js";
import { isSplit } from "../../parallel/settings.js";
import type { AnyAnswer } from "../../solver/run/answer.js";
import { aborted } from "../../solver/run/answer.js";
import { Session } from "../session.js";
import { readFormula } from "./formula-file.js";
import { RunOutputs } from "./run-outputs.js";
import type { FileSettings } from "./settings.js";

export interface AnswerListener {
  readonly wantsModel: boolean;
  take(answer: AnyAnswer): void;
  /** Writes the answers taken so far. It is called every few milliseconds, and before each wait for input. */
  flush(): Promise<void>;
}

export class QueryFile {
  private readonly input: ReadAhead;
  private readonly outputs: RunOutputs;
  private readonly session: Session;
  private isPlain = false;
  private lastQuery: SealedFormula | undefined;
  private lastAnswer: AnyAnswer | undefined;

  constructor(
    private readonly path: string,
    private readonly settings: FileSettings,
    private readonly listener: AnswerListener,
  ) {
    const onPlain = (): void => {
      this.isPlain = true;
    };
    this.input = new ReadAhead((signal) => borrowInput(path, signal, onPlain), settings.signal);
    this.outputs = new RunOutputs(settings);
    this.session = new Session({ ...settings, ...this.outputs.writers, isIncremental: true });
  }

  /** Returns the formula, unsolved, if the file has no `a` line. An abort gets one last answer, which is "unknown". */
  async answerAll(onXors: SealingOptions["onXors"]): Promise<SealedFormula | undefined> {
    const { settings } = this;
    try {
      const dialects: SealingOptions = {
        onXors,
        onQueries: (queries) => this.answer(queries),
        awaitsChecksum: () => !this.isPlain,
      };
      const formula = await readFormula(this.path, settings, dialects, this.input);
      if (!this.lastQuery) return formula;
      const unasked = formula.clauseCount - this.lastQuery.clauseCount;
      if (unasked > 0)
        settings.onNotice?.(`no answer covers the clauses after the last "a" line (${unasked})`);
    } catch (error) {
      if (!isAbort(error, settings.signal)) throw error;
      this.listener.take(aborted(this.lastAnswer ?? settings));
    } finally {
      this.session.close();
      await this.outputs.close();
    }
    return undefined;
  }

  private async answer(queries: Generator<SealedFormula, void>): Promise<void> {
    const { signal } = this.settings;
    const first = this.lastQuery ? undefined : queries.next().value;
    if (first) {
      await this.start(first);
      await runInTurns(this.answering([first]), signal, this.turn);
    }
    await runInTurns(this.answering(queries), signal, this.turn);
    await this.flush();
  }

  /** Opens the outputs, once nothing can refuse the run any more. */
  private async start(query: SealedFormula): Promise<void> {
    const { settings, outputs } = this;
    const obstacle = obstacleToQueries(settings);
    if (obstacle) throw new UserError(`${inputName(this.path)} has "a" lines, ${obstacle}`);
    settings.onFormula?.(query, true);
    await outputs.run(this.session.start(query));
    await outputs.open();
  }

  private *answering(queries: Iterable<SealedFormula>): Task<void> {
    for (const query of queries) {
      const answer = yield* this.session.solve(query, this.settings, this.listener.wantsModel);
      this.lastQuery = query;
      this.lastAnswer = answer;
      if (answer.status === "unknown" && answer.reason === "aborted") throw this.settings.signal.reason;
      this.listener.take(answer);
    }
  }

  private readonly turn = async (): Promise<void> => {
    await this.flush();
    await this.outputs.turn();
  };

  private flush(): Promise<void> {
    return this.input.during(this.listener.flush());
  }
}

function obstacleToQueries(settings: FileSettings): string | undefined {
  const advice = "if they are cubes, give it as --cubes";
  if (settings.simplifiedPath !== undefined) return "which simplification would not respect";
  if (settings.encodedPath !== undefined) return "which no single CNF can hold";
  if (settings.proofFile)
    return `which no single proof can cover: the library exports a certificate for each call; ${advice}`;
  return isSplit(settings) ? `which are solved in turn by one engine, not by workers; ${advice}` : undefined;
}
