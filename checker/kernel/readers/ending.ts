// Judges the clauses of a whole DIMACS text by its header. Where the two disagree, the text may have two meanings.

import { counted } from "../../../base/shown.js";
import { headerlessCause } from "../../../base/wording/look-alikes.js";
import type { Clauses } from "./clauses.js";
import type { Complaints } from "./complaints.js";
import { TRUNCATED } from "./complaints.js";

const READING_ALL = "reading every clause";

export class Ending {
  /** See `Formula`. */
  modelDoubt: string | undefined;

  /** `endsInMidLine` says that no line end follows the last word. */
  constructor(
    private readonly clauses: Clauses,
    private readonly complaints: Complaints,
    private readonly endsInMidLine: boolean,
  ) {}

  judgeWithoutHeader(firstClauseAt: string): void {
    const { clauses, complaints } = this;
    this.closeLastClause();
    const { place, cause, isHarmless } = headerlessCause({
      name: complaints.options.name,
      header: `p cnf ${clauses.maxVariable} ${clauses.clauseCount}`,
      hasEmptyClause: clauses.emptyClauseAt !== undefined,
      openLineAt: clauses.openLineAt,
      mayHaveWeights: this.opensAllPositively(),
    });
    complaints.doubt(place ?? firstClauseAt, cause, READING_ALL, isHarmless);
  }

  judgeByHeader(): void {
    const { clauses } = this;
    const found = clauses.clauseCount + Number(clauses.isOpen());
    const counts = `the header declares ${counted(clauses.declaredClauses, "clause")} but the file has ${found}`;
    if (found < clauses.declaredClauses) this.judgeTooFew(counts);
    this.closeLastClause();
    if (clauses.extraClauseAt !== undefined) this.judgeTooMany(counts, clauses.extraClauseAt);
    if (clauses.extraVariableAt !== undefined) this.judgeExtraVariables(clauses.extraVariableAt);
  }

  private closeLastClause(): void {
    const { clauses, complaints } = this;
    if (!clauses.isOpen()) return;
    const reason = this.endsInMidLine ? TRUNCATED : "it was forgotten, or the file is truncated";
    complaints.doubt(complaints.place(), `the last clause lacks its 0: ${reason}`, "reading it as it stands");
    clauses.close();
  }

  private judgeTooFew(counts: string): void {
    const { clauses, complaints } = this;
    // The count would be right if every line closed its clause.
    const lacksZeros = clauses.clauseCount + clauses.openLines === clauses.declaredClauses;
    const place = (lacksZeros && clauses.openLineAt) || complaints.place();
    const cause = `${counts}: ${lacksZeros ? "this line probably lacks its 0" : TRUNCATED}`;
    if (clauses.isOpen()) complaints.refuse(cause, place);
    complaints.doubt(place, cause, "reading those clauses");
  }

  /** A stray 0 reads as the empty clause, which would make any formula unsatisfiable. */
  private judgeTooMany(counts: string, place: string): void {
    const { clauses, complaints } = this;
    const { literals, emptyClauseAt } = clauses;
    const endsInLoneZero = literals.size === 1 || literals.items[literals.size - 2] === 0;
    if (clauses.clauseCount === clauses.declaredClauses + 1 && endsInLoneZero) this.dropLoneZero(place);
    else if (emptyClauseAt === undefined) complaints.warn(place, counts, READING_ALL);
    else complaints.doubt(emptyClauseAt, `${counts}: this 0 may be stray`, "reading it as the empty clause");
  }

  /** Published benchmarks end like this. A refutation of the other clauses holds whatever the 0 means. A model does not. */
  private dropLoneZero(place: string): void {
    const cause = "a lone 0 follows the declared clauses";
    this.complaints.warn(place, cause, "ignoring it");
    this.clauses.literals.size--;
    this.clauses.clauseCount--;
    if (!this.complaints.options.relaxed)
      this.modelDoubt = `${place}: ${cause}: they have a model, but the 0 may be the empty clause; remove it, or count it in the header`;
  }

  private judgeExtraVariables(place: string): void {
    const { declaredVariables, maxVariable, literals } = this.clauses;
    const cause = `the header declares ${counted(declaredVariables, "variable")} but the highest is ${maxVariable}`;
    const words = literals.view();
    // With weights, the header is right about all but each clause's first number, and that never stands alone.
    const fitsWeights = (word: number, at: number): boolean =>
      opensClause(words, at) ? word > 0 && words[at + 1] !== 0 : Math.abs(word) <= declaredVariables;
    if (!words.every(fitsWeights)) this.complaints.warn(place, cause, READING_ALL);
    else this.complaints.doubt(place, `${cause}: each clause may open with a MaxSAT weight`, READING_ALL);
  }

  private opensAllPositively(): boolean {
    const words = this.clauses.literals.view();
    return words.every((word, at) => word > 0 || !opensClause(words, at));
  }
}

const opensClause = (words: Int32Array, at: number): boolean => at === 0 || words[at - 1] === 0;
