// Judges the clauses of a whole DIMACS text by its header. Where the two disagree, the text may have two meanings.

import { counted } from "../../base/shown.js";
import { headerlessCause } from "../../base/wording/look-alikes.js";
import type { Complaints, Progress } from "../kernel/readers/index.js";
import { Parsing, TRUNCATED } from "../kernel/readers/index.js";
import type { Tally, Totals } from "./tally.js";
import { totalsOf } from "./tally.js";

const READING_ALL = "reading every clause";

export class Ending {
  /** See `Formula`. */
  modelDoubt: string | undefined;

  private readonly totals: Totals;
  /** Whether the declared clauses are followed by just a 0, which the parser drops. */
  private readonly endsInLoneZero: boolean;

  /** `endsInMidLine` says that no line end follows the last word. */
  constructor(
    private readonly progress: Progress,
    private readonly tally: Tally,
    private readonly complaints: Complaints,
    private readonly endsInMidLine: boolean,
    private readonly copyWords: () => Int32Array,
  ) {
    this.totals = totalsOf(progress);
    const { begun } = this.totals;
    this.endsInLoneZero = begun === progress.declaredClauses + 1 && progress.latestEmpty === begun;
  }

  judgeWithoutHeader(firstClauseAt: string): void {
    const { tally, totals, complaints } = this;
    this.judgeLastClause();
    const words = this.copyWords();
    const { place, cause, isHarmless } = headerlessCause({
      name: complaints.options.name,
      header: `p cnf ${totals.maxVariable} ${totals.begun}`,
      hasEmptyClause: tally.emptyClauseAt !== undefined,
      openLineAt: tally.openLineAt,
      mayHaveWeights: this.isPlain() && words.every((word, at) => word > 0 || !opensClause(words, at)),
    });
    complaints.doubt(place ?? firstClauseAt, cause, READING_ALL, isHarmless);
  }

  judgeByHeader(): void {
    const { tally, totals } = this;
    const { declaredClauses } = this.progress;
    const counts = `the header declares ${counted(declaredClauses, "clause")} but the file has ${totals.begun}`;
    if (totals.begun < declaredClauses) this.judgeTooFew(counts);
    this.judgeLastClause();
    if (tally.extraClauseAt !== undefined) this.judgeTooMany(counts, tally.extraClauseAt);
    if (tally.extraVariableAt !== undefined) this.judgeExtraVariables(tally.extraVariableAt);
  }

  private isPlain(): boolean {
    return this.progress.dialect === Parsing.PLAIN_CNF;
  }

  private judgeLastClause(): void {
    const { complaints } = this;
    if (this.totals.openLength === 0) return;
    const reason = this.endsInMidLine ? TRUNCATED : "it was forgotten, or the file is truncated";
    complaints.doubt(complaints.place(), `the last clause lacks its 0: ${reason}`, "reading it as it stands");
  }

  private judgeTooFew(counts: string): void {
    const { tally, totals, complaints } = this;
    // The count would be right if every line closed its clause.
    const lacksZeros = totals.closed + tally.openLines === this.progress.declaredClauses;
    const place = (lacksZeros && tally.openLineAt) || complaints.place();
    const cause = `${counts}: ${lacksZeros ? "this line probably lacks its 0" : TRUNCATED}`;
    if (totals.openLength > 0) complaints.refuse(cause, place);
    complaints.doubt(place, cause, "reading those clauses");
  }

  /** A stray 0 reads as the empty clause, which would make any formula unsatisfiable. */
  private judgeTooMany(counts: string, place: string): void {
    const { complaints } = this;
    const { emptyClauseAt } = this.tally;
    if (this.endsInLoneZero) this.judgeLoneZero(place);
    else if (emptyClauseAt === undefined) complaints.warn(place, counts, READING_ALL);
    else complaints.doubt(emptyClauseAt, `${counts}: this 0 may be stray`, "reading it as the empty clause");
  }

  /** Published benchmarks end like this. A refutation of the other clauses holds whatever the 0 means. A model does not. */
  private judgeLoneZero(place: string): void {
    const cause = "a lone 0 follows the declared clauses";
    this.complaints.warn(place, cause, "ignoring it");
    if (!this.complaints.options.relaxed)
      this.modelDoubt = `${place}: ${cause}: they have a model, but the 0 may be the empty clause; remove it, or count it in the header`;
  }

  private judgeExtraVariables(place: string): void {
    const { declaredVariables } = this.progress;
    const cause = `the header declares ${counted(declaredVariables, "variable")} but the highest is ${this.totals.maxVariable}`;
    const words = this.copyWords().subarray(0, this.endsInLoneZero ? -1 : undefined);
    // With weights, the header is right about all but each clause's first number, and that never stands alone.
    const fitsWeights = (word: number, at: number): boolean =>
      opensClause(words, at) ? word > 0 && Boolean(words[at + 1]) : Math.abs(word) <= declaredVariables;
    if (!this.isPlain() || !words.every(fitsWeights)) this.complaints.warn(place, cause, READING_ALL);
    else this.complaints.doubt(place, `${cause}: each clause may open with a MaxSAT weight`, READING_ALL);
  }
}

const opensClause = (words: Int32Array, at: number): boolean => at === 0 || words[at - 1] === 0;
