// What is left of the live clauses under the fixed literals, as a set. Its symmetries are those that we look for.

import { IntList } from "../../base/int-list.js";
import type { Task } from "../../base/task.js";
import { negated } from "../state/literal.js";
import { ClauseList } from "./clause-list.js";
import type { Effort } from "./effort.js";
import { scrambled } from "./hash.js";
import type { LiveClauses } from "./live-clauses.js";
import { NO_CLAUSE } from "./live-clauses.js";

const CLAUSES_BETWEEN_PAUSES = 1 << 14;

export class Residual {
  readonly clauses = new ClauseList();
  /** By clause: a live clause that it is left of. */
  readonly sources = new IntList();
  /** By live clause: the one that is left of it, or NO_CLAUSE if it is true. */
  readonly rests: Int32Array;
  /** By literal: where its clauses begin in `holders`. One more entry ends the last. */
  readonly firstHolders: Int32Array;
  holders = new Int32Array(0);
  /** Pairs of a clause's hash and 1 more than its index. */
  private readonly table: Int32Array;
  /** By literal: the last look-up whose clause has it. */
  private readonly marks: Int32Array;
  private lookUps = 0;

  private constructor(live: LiveClauses) {
    this.rests = new Int32Array(live.clauses.count);
    this.firstHolders = new Int32Array(live.values.length + 1);
    this.marks = new Int32Array(live.values.length);
    this.table = new Int32Array(4 << (32 - Math.clz32(live.clauses.count)));
    this.clauses.literals.reserve(live.clauses.literals.size);
  }

  static *of(live: LiveClauses, effort: Effort): Task<Residual> {
    const residual = new Residual(live);
    for (let first = 0; first < live.clauses.count; first += CLAUSES_BETWEEN_PAUSES) {
      const end = Math.min(first + CLAUSES_BETWEEN_PAUSES, live.clauses.count);
      for (let clause = first; clause < end; clause++)
        residual.rests[clause] = residual.addRest(live, clause);
      yield;
    }
    residual.listHolders();
    effort.spent += live.values.length + 2 * live.clauses.literals.size + 4 * residual.clauses.literals.size;
    return residual;
  }

  get literalCount(): number {
    return this.marks.length;
  }

  occurrences(literal: number): number {
    return this.firstHolders[literal + 1] - this.firstHolders[literal];
  }

  hasVariableOf(literal: number): boolean {
    return this.occurrences(literal) + this.occurrences(negated(literal)) > 0;
  }

  /** The clause that is the image of this one, or NO_CLAUSE. `images` is a permutation of the literals. */
  findImage(clause: number, images: Int32Array): number {
    const { clauses, marks } = this;
    const literals = clauses.literals.items;
    const lookUp = ++this.lookUps;
    let hash = 0;
    for (let at = clauses.start(clause), end = clauses.end(clause); at < end; at++) {
      marks[images[literals[at]]] = lookUp;
      hash = (hash + scrambled(images[literals[at]])) | 0;
    }
    return this.table[this.placeOfMarked(hash) + 1] - 1;
  }

  private addRest({ clauses, values, tautologies }: LiveClauses, source: number): number {
    const literals = clauses.literals.items;
    const start = clauses.start(source);
    const end = clauses.end(source);
    for (let at = start; at < end; at++) if (values[literals[at]] > 0) return NO_CLAUSE;
    if (tautologies.size > 0 && tautologies.has(source)) return NO_CLAUSE;
    const lookUp = ++this.lookUps;
    let hash = 0;
    for (let at = start; at < end; at++) {
      if (values[literals[at]] < 0) continue;
      this.clauses.literals.push(literals[at]);
      this.marks[literals[at]] = lookUp;
      hash = (hash + scrambled(literals[at])) | 0;
    }
    const place = this.placeOfMarked(hash);
    if (this.table[place + 1] !== 0) this.clauses.discard();
    else {
      this.table[place] = hash;
      this.table[place + 1] = this.clauses.close() + 1;
      this.sources.push(source);
    }
    return this.table[place + 1] - 1;
  }

  /** Where the table has a clause of this hash whose literals are all marked, or else where it would go. */
  private placeOfMarked(hash: number): number {
    const { table, clauses, marks, lookUps } = this;
    const literals = clauses.literals.items;
    for (let place = (hash << 1) & (table.length - 1); ; place = (place + 2) & (table.length - 1)) {
      const clause = table[place + 1] - 1;
      if (clause === NO_CLAUSE) return place;
      if (table[place] !== hash) continue;
      let at = clauses.start(clause);
      while (at < clauses.end(clause) && marks[literals[at]] === lookUps) at++;
      if (at === clauses.end(clause)) return place;
    }
  }

  private listHolders(): void {
    const { clauses, firstHolders } = this;
    const { items, size } = clauses.literals;
    const holders = new Int32Array(size);
    for (let at = 0; at < size; at++) firstHolders[items[at]]++;
    for (let literal = 1; literal < firstHolders.length; literal++)
      firstHolders[literal] += firstHolders[literal - 1];
    for (let clause = clauses.count - 1, at = size - 1; clause >= 0; clause--)
      for (; at >= clauses.start(clause); at--) holders[--firstHolders[items[at]]] = clause;
    this.holders = holders;
  }
}
