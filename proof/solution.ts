// Reads the model from a solver's output: competition style (`c`, `s` and `v` lines), MiniSat's result
// file ("SAT", then literals), or a bare list of literals. Whether the model is one is for the checker to say.

import { FormatError } from "./errors.js";
import { IntList } from "./int-list.js";
import { MAX_VARIABLE } from "./limits.js";
import { printable, quoted } from "./printable.js";
import { integerOf, WordReader } from "./word-reader.js";

const SATISFIABLE = /^SAT(ISFIABLE)?$/;
const WITHOUT_MODEL = /^(UNSAT(ISFIABLE)?|UNKNOWN|INDET(ERMINATE)?)$/;

export class SolutionReader extends WordReader {
  private readonly name: string;
  private readonly literals = new IntList();
  private isClosed = false;
  private isAtEnd = false;
  private expectsStatus = false;

  constructor(name: string) {
    super();
    this.name = printable(name);
  }

  /** The literals as listed, without the closing 0. */
  finish(): Int32Array {
    this.isAtEnd = true;
    if (!this.endText() || this.isInsideList()) this.refuseAsCut();
    if (!this.isClosed) this.refuse("the output holds no model");
    return this.literals.copy();
  }

  protected override isInsideList(): boolean {
    return this.literals.size > 0 && !this.isClosed;
  }

  protected override takeWord(word: string, opensLine: boolean): void {
    const mayBeStatus = opensLine || this.expectsStatus;
    if (mayBeStatus && WITHOUT_MODEL.test(word)) this.refuse(`the output says ${word}, so it holds no model`);
    if (mayBeStatus && SATISFIABLE.test(word)) this.expectsStatus = false;
    else if (this.expectsStatus) this.refuse(`expected SATISFIABLE but found ${quoted(word)}`);
    else if (opensLine && word === "s") this.expectsStatus = true;
    else if (!opensLine || word !== "v") this.takeLiteral(word);
  }

  private takeLiteral(word: string): void {
    const literal = integerOf(word);
    if (word === "-" && this.isAtEnd) this.refuseAsCut();
    if (literal === undefined) this.refuse(`expected a literal but found ${quoted(word)}`);
    if (this.isClosed) this.refuse("the model goes on after its closing 0");
    if (Math.abs(literal) > MAX_VARIABLE)
      this.refuse(`literal ${word} is past the limit of ${MAX_VARIABLE} variables`);
    if (literal === 0) this.isClosed = true;
    else this.literals.push(literal);
  }

  private refuseAsCut(): never {
    this.refuse("the model lacks its closing 0: the file is probably truncated");
  }

  private refuse(cause: string): never {
    throw new FormatError(`${this.name}:${this.wordLine || 1}:${this.wordColumn || 1}: ${cause}`);
  }
}
