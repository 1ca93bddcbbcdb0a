// Reads the model from a solver's output: competition style (`c`, `s` and `v` lines), MiniSat's result file
// ("SAT", then literals), our own JSON, or a list of literals. Whether the model is one is for the checker to say.

import { LimitError } from "../../../base/errors.js";
import { IntList } from "../../../base/int-list.js";
import { Complaints, TRUNCATED } from "./complaints.js";
import { MAX_SPARE_LITERALS, MAX_VARIABLE } from "./limits.js";
import { ModelSyntax } from "./model-syntax.js";
import { integerOf, WordReader } from "./word-reader.js";

const CUT = `the model ends inside a literal: ${TRUNCATED}`;
const SATISFIABLE = /^SAT(ISFIABLE)?$/i;
const WITHOUT_MODEL = /^(UNSAT(ISFIABLE)?|UNKNOWN|INDET(ERMINATE)?)$/i;
/** What a script prints before its list. */
const LABEL = /^(True|(model|solution|result)[:=]?|=|array)$/i;
/** These open a script's comment, a line of z3's statistics, and MiniSat's warning, table and statistics. */
const MESSAGE = /^(#|\/\/|:[a-z]|WARNING|==|\||(restarts|decisions|propagations|Memory)$)/;

export class SolutionReader extends WordReader {
  private readonly complaints: Complaints;
  private readonly maxLiterals: number;
  private readonly literals = new IntList();
  private readonly syntax = new ModelSyntax();
  private isClosed = false;
  private hasValueLine = false;
  private isAtEnd = false;
  private expectsStatus = false;

  /** `variables` is how many the formula has. */
  constructor(name: string, variables = MAX_VARIABLE) {
    super();
    this.maxLiterals = variables + MAX_SPARE_LITERALS;
    this.complaints = new Complaints({ name }, this);
  }

  /** The literals as listed, without the closing 0. */
  finish(): Int32Array {
    this.isAtEnd = true;
    if (!this.endText()) this.complaints.refuse(CUT);
    const hasModel = this.literals.size > 0 || this.isClosed || this.hasValueLine || this.syntax.hasEmptyList;
    if (!hasModel) this.complaints.refuse("the output holds no model");
    return this.literals.copy();
  }

  /** Not every solver closes its model, so this only helps to explain one that fails. */
  mayBeCut(): boolean {
    return !this.isClosed && !this.syntax.endsInBracket();
  }

  protected override plain(bytes: Uint8Array): Uint8Array {
    return this.syntax.plain(bytes);
  }

  protected override isInsideList(): boolean {
    return this.literals.size > 0 && !this.isClosed;
  }

  protected override takeWord(word: string, opensLine: boolean): void {
    // Numeric libraries print 3 as "+3" or "3.0".
    const literal = integerOf(word.replace(/^\+(?=\d)|\.0+$/g, ""));
    if (literal !== undefined && !this.expectsStatus) this.takeLiteral(literal, word);
    else if (WITHOUT_MODEL.test(word))
      this.complaints.refuse(`the output says ${word}, so it holds no model`);
    else if (SATISFIABLE.test(word)) this.expectsStatus = false;
    else if (this.expectsStatus) this.complaints.refuseWord(word, "SATISFIABLE");
    else if (opensLine && /^s$/i.test(word)) this.expectsStatus = true;
    else if (opensLine && /^v$/i.test(word)) this.hasValueLine = true;
    else if (opensLine && MESSAGE.test(word)) this.skipRestOfLine();
    else if (word === "-" && this.isAtEnd) this.complaints.refuse(CUT);
    else if (this.literals.size > 0 || !LABEL.test(word)) this.complaints.refuseWord(word, "a literal");
  }

  private takeLiteral(literal: number, word: string): void {
    if (this.isClosed) this.complaints.refuse("the model goes on after its closing 0");
    this.complaints.refuseIfHuge(literal, word);
    if (literal === 0) this.isClosed = true;
    else if (this.literals.size < this.maxLiterals) this.literals.push(literal);
    else
      throw new LimitError(
        `${this.complaints.place()}: the model is past the limit of ${MAX_SPARE_LITERALS} literals more than the formula has variables`,
      );
  }
}
