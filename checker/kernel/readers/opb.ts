// The grammar of OPB, the format of the pseudo-Boolean competition, with `<=` and with products of literals.

import type { Strictness } from "./complaints.js";
import { Complaints, TRUNCATED } from "./complaints.js";
import { MAX_PROBLEM_VARIABLES } from "./limits.js";
import { WordReader } from "./word-reader.js";

/** Its weight counts if all of its literals are true. */
export interface Product {
  readonly weight: number;
  readonly literals: number[];
}

export interface Comparison {
  readonly terms: readonly Product[];
  readonly relation: ">=" | "<=" | "=";
  readonly bound: number;
  readonly line: number;
}

/** In each sum, the magnitudes of the weights and of the bound add up to less than 2 ** 53. */
export interface PseudoBoolean {
  /** The header's count, or the highest variable if that is more. */
  readonly variables: number;
  readonly objective: readonly Product[] | undefined;
  readonly constraints: readonly Comparison[];
}

/** A word may hold several tokens, as `x2>=1;` does. The last case takes any other text. */
const TOKEN = /min:|[<>]?=|;|[+-]?\d+(?![\d.])|~?x\d+(?![\w.])|[+-](?![\d.])|.+/gy;
const COUNT = /#(variable|constraint)=(\d+)$/;

export class OpbReader extends WordReader {
  protected override readonly hasLetterComments = false;
  private readonly complaints: Complaints;
  private readonly constraints: Comparison[] = [];
  private objective: Product[] | undefined;
  private variables = 0;
  private literals = 0;
  /** By name, from the comments before the first statement. */
  private readonly declared = new Map<string, number>();
  private previousWord = "";
  private isInHeader = false;

  // The statement under way.
  private expecting: "statement" | "terms" | "bound" | "semicolon" = "statement";
  private terms: Product[] = [];
  private relation: Comparison["relation"] = "=";
  private firstLine = 0;
  private magnitude = 0;
  /** A sign that a blank parts from its digits. */
  private sign = "";

  constructor(
    options: Strictness,
    private readonly maxLiterals = Number.POSITIVE_INFINITY,
  ) {
    super();
    this.complaints = new Complaints(options, this);
  }

  finish(): PseudoBoolean {
    const { complaints, objective, constraints } = this;
    if (!this.endText() || this.isInsideList())
      complaints.refuse(`the last statement lacks its ";": ${TRUNCATED}`);
    if (constraints.length === 0 && !objective && this.declared.size === 0)
      complaints.doubt(complaints.place(), "there is no header and no statement", "reading an empty problem");
    const declared = this.declared.get("constraint") ?? constraints.length;
    const counts = `the header declares ${declared} constraints, but there are ${constraints.length}`;
    if (constraints.length < declared)
      complaints.doubt(complaints.place(), `${counts}: ${TRUNCATED}`, "reading those");
    if (constraints.length > declared) complaints.warn(complaints.place(), counts, "reading them all");
    if (this.variables > (this.declared.get("variable") ?? this.variables))
      complaints.warn(
        complaints.place(),
        `variable ${this.variables} is past the header's count`,
        "reading it",
      );
    return { variables: this.variables, objective, constraints };
  }

  protected override isInsideList(): boolean {
    return this.expecting !== "statement";
  }

  protected override takeWord(word: string, opensLine: boolean): void {
    if (this.isInHeader) this.takeHeaderWord(word);
    else if (word[0] !== "*" || (this.isInsideList() && !opensLine)) {
      for (const [token] of word.matchAll(TOKEN)) this.takeToken(token);
    } else if (this.firstLine === 0) {
      this.isInHeader = true;
      this.takeHeaderWord(word);
    } else this.skipRestOfLine();
  }

  protected override endLine(): void {
    this.isInHeader = false;
  }

  private takeHeaderWord(word: string): void {
    const [, name, count] = COUNT.exec(this.previousWord + word) ?? [];
    this.previousWord = count === undefined ? word : "";
    if (count !== undefined) this.declared.set(name, Number(count));
    if (name === "variable") this.noteVariable(Number(count), count);
  }

  private takeToken(given: string): void {
    const token = this.sign + given;
    this.sign = token === "+" || token === "-" ? token : "";
    const opensFile = this.firstLine === 0;
    if (this.expecting === "statement") this.openStatement();
    if (this.sign !== "") return;
    if (token === "max:") this.complaints.refuse('only "min:" is read: negate the weights of the objective');
    if (token === "soft:") this.complaints.refuse("soft constraints (WBO) are not read");
    if (token === "min:" && opensFile) this.objective = this.terms;
    else if (this.expecting === "terms") this.takeTermToken(token);
    else if (this.expecting === "bound") {
      const { terms, relation, firstLine: line } = this;
      this.constraints.push({ terms, relation, bound: this.numberOf(token, "a whole number"), line });
      this.expecting = "semicolon";
    } else if (token === ";") this.expecting = "statement";
    else this.complaints.refuseWord(token, '";"');
  }

  private openStatement(): void {
    this.expecting = "terms";
    this.terms = [];
    this.firstLine = this.line;
    this.magnitude = 0;
  }

  private takeTermToken(token: string): void {
    const { terms, complaints } = this;
    const last = terms.at(-1);
    const isObjective = terms === this.objective;
    if (last && /^~?x\d+$/.test(token)) last.literals.push(this.literalOf(token));
    else if (last?.literals.length === 0) complaints.refuseWord(token, 'a literal such as "x1" or "~x1"');
    else if (isObjective && token === ";") this.expecting = "statement";
    else if (!isObjective && (token === ">=" || token === "<=" || token === "=")) {
      this.relation = token;
      this.expecting = "bound";
    } else
      terms.push({
        weight: this.numberOf(token, `a whole weight or ${isObjective ? '";"' : "a relation"}`),
        literals: [],
      });
  }

  private numberOf(token: string, expected: string): number {
    if (!/^[+-]?\d+$/.test(token)) this.complaints.refuseWord(token, expected);
    this.magnitude += Math.abs(Number(token));
    if (this.magnitude > Number.MAX_SAFE_INTEGER)
      this.complaints.refuse(
        `with ${token}, the numbers of this sum add up to more than the limit of 2^53 - 1`,
      );
    return Number(token) + 0;
  }

  private literalOf(token: string): number {
    const variable = Number(token.slice(token.indexOf("x") + 1));
    if (variable === 0) this.complaints.refuse("variables count from x1");
    if (++this.literals > this.maxLiterals)
      this.complaints.refuse("the constraints are too many for the memory of this machine");
    this.noteVariable(variable, token);
    return token[0] === "~" ? -variable : variable;
  }

  private noteVariable(variable: number, word: string): void {
    if (variable > MAX_PROBLEM_VARIABLES)
      this.complaints.refuse(`${word} is past the limit of ${MAX_PROBLEM_VARIABLES} variables`);
    this.variables = Math.max(this.variables, variable);
  }
}
