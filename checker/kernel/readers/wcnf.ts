// The grammar of WCNF, with a header as before 2022 or without one. A clause must end on its line: otherwise a forgotten
// 0 would turn the next weight into a literal.

import { IntList } from "../../../base/int-list.js";
import type { Strictness } from "./complaints.js";
import { Complaints, TRUNCATED } from "./complaints.js";
import { MAX_LIST_LENGTH, MAX_PROBLEM_VARIABLES } from "./limits.js";
import { integerOf, WordReader } from "./word-reader.js";

/** Each clause is closed by 0. */
export interface MaxSat {
  /** The header's count, or the highest variable if that is more. */
  readonly variables: number;
  readonly hard: Int32Array;
  readonly soft: Int32Array;
  /** One for each soft clause. They add up to less than 2 ** 53. */
  readonly weights: readonly number[];
}

const HEADER_FORM = '"p wcnf VARIABLES CLAUSES TOP"';
const WHOLE_NUMBER = /^\d+$/;

export class WcnfReader extends WordReader {
  private readonly complaints: Complaints;
  private readonly hard = new IntList();
  private readonly soft = new IntList();
  private readonly weights: number[] = [];
  private totalWeight = 0;
  private variables = 0;
  private clauses = 0;
  /** The header's words after its `p`. */
  private header: string[] | undefined;
  private isInHeader = false;
  /** A clause of this weight or more is hard. */
  private top: bigint | undefined;
  /** Where the literals of the open clause go, and where they begin there. */
  private open: { readonly words: IntList; readonly start: number } | undefined;

  constructor(
    options: Strictness,
    private readonly maxWords = Number.POSITIVE_INFINITY,
  ) {
    super();
    this.complaints = new Complaints(options, this);
  }

  finish(): MaxSat {
    const { complaints, clauses } = this;
    if (!this.endText()) complaints.refuse(`the text ends inside a character: ${TRUNCATED}`);
    if (clauses === 0 && !this.header)
      complaints.doubt(complaints.place(), "there is no header and no clause", "reading an empty problem");
    const declared = Number(this.header?.[2] ?? this.clauses);
    const counts = `the header declares ${declared} clauses, but there are ${clauses}`;
    if (clauses < declared) complaints.doubt(complaints.place(), `${counts}: ${TRUNCATED}`, "reading those");
    if (clauses > declared) complaints.warn(complaints.place(), counts, "reading them all");
    if (this.header && this.variables > Number(this.header[1]))
      complaints.warn(
        complaints.place(),
        `variable ${this.variables} is past the header's count`,
        "reading it",
      );
    return {
      variables: this.variables,
      hard: this.hard.view(),
      soft: this.soft.view(),
      weights: this.weights,
    };
  }

  protected override isInsideList(): boolean {
    return this.open !== undefined || this.header?.length === 0;
  }

  protected override takeWord(word: string, opensLine: boolean): void {
    if (this.isInHeader) this.takeHeaderWord(word, this.header ?? []);
    else if (this.open) this.takeLiteral(word, this.open.words, this.open.start);
    else if (word.toLowerCase() === "p" && !this.header && this.clauses === 0) {
      this.header = [];
      this.isInHeader = true;
    } else if (opensLine) this.takeWeight(word);
    else this.complaints.refuseWord(word, "the end of the line after the clause's 0");
  }

  protected override endLine(): void {
    if (this.open) this.complaints.refuse("the clause does not end in 0 on its line");
    if (this.isInHeader && (this.header?.length ?? 0) < 3)
      this.complaints.refuse(`the header stops short of ${HEADER_FORM}`);
    this.isInHeader = false;
  }

  private takeHeaderWord(word: string, header: string[]): void {
    const { complaints } = this;
    const place = header.push(word);
    if (place === 1 && word.toLowerCase() === "cnf")
      complaints.refuse('this is plain CNF, which has no costs: give it to "qedsat solve"');
    if (place === 1 ? word.toLowerCase() !== "wcnf" : place > 4 || !WHOLE_NUMBER.test(word))
      complaints.refuseWord(word, HEADER_FORM);
    if (place === 2) this.noteVariable(Number(word), word);
    if (place === 4) this.top = BigInt(word);
  }

  private takeWeight(word: string): void {
    const isMarkedHard = word.toLowerCase() === "h";
    if (!isMarkedHard && !WHOLE_NUMBER.test(word)) this.complaints.refuseWord(word, 'a weight or "h"');
    const isHard = isMarkedHard || (this.top !== undefined && BigInt(word) >= this.top);
    if (!isHard) {
      this.totalWeight += Number(word);
      if (this.totalWeight > Number.MAX_SAFE_INTEGER)
        this.complaints.refuse(`with ${word}, the soft weights add up to more than the limit of 2^53 - 1`);
      this.weights.push(Number(word));
    }
    const words = isHard ? this.hard : this.soft;
    this.open = { words, start: words.size };
    this.clauses++;
  }

  private takeLiteral(word: string, words: IntList, start: number): void {
    const literal = integerOf(word) ?? this.complaints.refuseWord(word, "a literal");
    this.noteVariable(Math.abs(literal), word);
    if (words.size - start > MAX_LIST_LENGTH)
      this.complaints.refuse(`the clause is past the limit of ${MAX_LIST_LENGTH} literals`);
    if (this.hard.size + this.soft.size >= this.maxWords)
      this.complaints.refuse("the clauses are too many for the memory of this machine");
    words.push(literal);
    if (literal === 0) this.open = undefined;
  }

  private noteVariable(variable: number, word: string): void {
    if (variable > MAX_PROBLEM_VARIABLES)
      this.complaints.refuse(`${word} is past the limit of ${MAX_PROBLEM_VARIABLES} variables`);
    this.variables = Math.max(this.variables, variable);
  }
}
