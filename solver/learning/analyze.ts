// First-UIP conflict analysis: resolves the conflict with reasons, latest first, until one
// literal of the conflict level is left. The result is the "deduced" clause.

import { IntStack } from "../../wasm/int-stack.js";
import type { Bytes, Ints } from "../../wasm/target.js";
import {
  ASSERTING,
  fittedBytes,
  fittedInts,
  invariant,
  larger,
  newBytes,
  newInts,
} from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { LITERALS, NO_CLAUSE } from "../state/clauses.js";
import { ResolutionChain } from "../state/hints.js";
import { negated, variableOf } from "../state/literal.js";
import type { PerVariable, Trail } from "../state/trail.js";
import type { Tiers } from "./tiers.js";

const MAX_REASON_SIDE = 10;
const MIN_GLUE = 2;

export class Analyzer implements PerVariable {
  /** The variables of the deduced clause, and those resolved away. */
  readonly analyzed: IntStack = new IntStack();
  readonly chain: ResolutionChain = new ResolutionChain();
  /** The variables whose reason a resolvent subsumes. It has at least two literals on the conflict level. */
  readonly subsumedReasons: IntStack = new IntStack();
  /** By variable: 1 if it is in `analyzed`. */
  private seen: Bytes = newBytes(0);
  /** By level: the stamp of the last glue computation that saw it. */
  private levelStamps: Ints = newInts(0);
  private latestStamp: i32 = 0;

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly tiers: Tiers,
  ) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.seen = fittedBytes(this.seen, variables);
    this.levelStamps = fittedInts(this.levelStamps, variables + 1);
  }

  /** The highest level in a conflict. Only out-of-order literals can make it lower than the current one. */
  levelOf(conflict: i32): i32 {
    let level = 0;
    for (let index = 0; index < this.clauses.size(conflict); index++) {
      level = larger(level, this.trail.level(variableOf(this.clauses.literal(conflict, index))));
    }
    return level;
  }

  /** With one literal on its highest level, a conflict is just a clause that was unit below it. */
  isMissedImplication(conflict: i32, conflictLevel: i32): boolean {
    let count = 0;
    for (let index = 0; index < this.clauses.size(conflict) && count < 2; index++) {
      if (this.trail.level(variableOf(this.clauses.literal(conflict, index))) === conflictLevel) count++;
    }
    return count === 1;
  }

  /** Root-level literals are left out (Fleury and Biere, Theorem 10). */
  deduce(conflict: i32, conflictLevel: i32, clause: IntStack): void {
    const trail = this.trail;
    const seen = this.seen;
    const chain = this.chain;
    clause.clear();
    this.forgetFrom(0);
    this.subsumedReasons.clear();
    chain.ids.clear();
    chain.leaves.clear();

    let position = trail.size;
    let ref = conflict;
    for (let resolved = 0; ; resolved++) {
      if (ASSERTING) invariant(ref !== NO_CLAUSE, "analysis stops before it resolves a decision");
      const rootLiterals = this.resolve(ref, conflictLevel, clause);
      const resolventSize = this.analyzed.size - resolved;
      const open = resolventSize - clause.size;
      if (ASSERTING) invariant(open > 0, "the conflict has a literal on its level");
      if (resolventSize + rootLiterals < this.clauses.size(ref) && open > 1)
        this.subsumedReasons.push(variableOf(trail.literals[position]));
      let last = variableOf(trail.literals[--position]);
      while (seen[last] === 0 || trail.level(last) !== conflictLevel)
        last = variableOf(trail.literals[--position]);
      if (open === 1) break;
      ref = trail.reason(last);
    }
    chain.leaves.pushAll(clause);
    clause.push(negated(trail.literals[position]));
  }

  /**
   * Adds the new variables of a conflict or reason to `analyzed`, and those below the conflict level to the clause.
   * Returns how many of its literals are at the root. Whether a literal is new, and on which level, cannot be
   * predicted, so each is written to both stacks, and only their sizes tell whether it stays.
   */
  // @inline
  private resolve(ref: i32, conflictLevel: i32, clause: IntStack): i32 {
    const trail = this.trail;
    const arena = this.clauses.words;
    const seen = this.seen;
    const size = this.clauses.size(ref);
    this.noteUse(ref);
    this.chain.ids.push(this.clauses.id(ref));
    this.analyzed.reserve(size);
    clause.reserve(size);
    const variables = this.analyzed.items;
    const literals = clause.items;
    let variableCount = this.analyzed.size;
    let literalCount = clause.size;
    let rootLiterals = 0;
    for (let at = ref + LITERALS, end = at + size; at < end; at++) {
      const literal = arena[at];
      const variable = variableOf(literal);
      const level = trail.level(variable);
      if (ASSERTING) invariant(seen[variable] !== 0 || trail.isFalse(literal), "new literals are false");
      if (ASSERTING) invariant(level <= conflictLevel, "no literal is above the conflict level");
      if (level === 0) {
        this.chain.leaves.push(literal);
        rootLiterals++;
        continue;
      }
      const isNew = 1 - seen[variable];
      seen[variable] = 1;
      variables[variableCount] = variable;
      variableCount += isNew;
      literals[literalCount] = literal;
      literalCount += isNew & ((level - conflictLevel) >>> 31);
    }
    this.analyzed.size = variableCount;
    clause.size = literalCount;
    return rootLiterals;
  }

  /** Shrinking brings variables into the clause that the analysis has not met. They too deserve a bump. */
  addLearned(learned: IntStack): void {
    for (let index = 1; index < learned.size; index++) this.add(variableOf(learned.get(index)));
  }

  /** Adds to `analyzed` the variables in the reasons of the learned clause's literals, unless they are too many. */
  addReasonSide(learned: IntStack): void {
    const trail = this.trail;
    const arena = this.clauses.words;
    const analyzed = this.analyzed;
    const size = analyzed.size;
    const limit = MAX_REASON_SIDE * size;
    for (let index = 0; index < learned.size && analyzed.size <= limit; index++) {
      const ref = trail.reason(variableOf(learned.get(index)));
      if (ref === NO_CLAUSE) continue;
      for (let at = ref + LITERALS, end = this.clauses.next(ref); at < end; at++) {
        const variable = variableOf(arena[at]);
        if (trail.level(variable) > 0) this.add(variable);
      }
    }
    if (analyzed.size > limit) this.forgetFrom(size);
  }

  // @inline
  private add(variable: i32): void {
    this.analyzed.pushUnless(variable, this.seen[variable]);
    this.seen[variable] = 1;
  }

  private forgetFrom(size: i32): void {
    const analyzed = this.analyzed;
    for (let index = size; index < analyzed.size; index++) this.seen[analyzed.get(index)] = 0;
    analyzed.resize(size);
  }

  /**
   * A used clause stays longer, and moves to a better tier if its glue has dropped. When it was learned, its asserting
   * literal had a level of its own. As a reason or conflict it has none, so one is added to make the glues comparable.
   */
  private noteUse(ref: i32): void {
    const clauses = this.clauses;
    if (!clauses.isLearned(ref)) return;
    if (ASSERTING) invariant(!clauses.isGarbage(ref), "analysis uses live clauses");
    clauses.markUsed(ref);
    const glue = clauses.glue(ref);
    if (glue > MIN_GLUE) clauses.setGlue(ref, 1 + this.countLevels(ref, glue - 1));
    this.tiers.noteUse(clauses.glue(ref));
  }

  private countLevels(ref: i32, atMost: i32): i32 {
    const arena = this.clauses.words;
    const levelStamps = this.levelStamps;
    // Should this wrap, a stale entry can only make one estimate of glue too low.
    const stamp = (this.latestStamp + 1) | 0;
    this.latestStamp = stamp;
    let levels = 0;
    for (let at = ref + LITERALS, end = this.clauses.next(ref); at < end && levels < atMost; at++) {
      const level = this.trail.level(variableOf(arena[at]));
      levels += levelStamps[level] !== stamp ? 1 : 0;
      levelStamps[level] = stamp;
    }
    return levels > 0 ? levels : 1;
  }
}
