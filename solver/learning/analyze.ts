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
    const arena = this.clauses.words;
    const seen = this.seen;
    const analyzed = this.analyzed;
    const chain = this.chain;
    clause.clear();
    analyzed.clear();
    chain.ids.clear();
    chain.leaves.clear();

    let position = trail.size;
    let open = 0;
    for (let ref = conflict; ; ref = trail.reason(variableOf(trail.literals[position]))) {
      if (ASSERTING) invariant(ref !== NO_CLAUSE, "analysis stops before it resolves a decision");
      this.noteUse(ref);
      chain.ids.push(this.clauses.id(ref));
      for (let at = ref + LITERALS, end = this.clauses.next(ref); at < end; at++) {
        const literal = arena[at];
        const variable = variableOf(literal);
        if (seen[variable] !== 0) continue;
        const level = trail.level(variable);
        if (ASSERTING) invariant(trail.isFalse(literal), "analysis meets only false literals");
        if (ASSERTING) invariant(level <= conflictLevel, "no literal is above the conflict level");
        if (level === 0) {
          chain.leaves.push(literal);
          continue;
        }
        seen[variable] = 1;
        analyzed.push(variable);
        if (level === conflictLevel) open++;
        else clause.push(literal);
      }
      if (ASSERTING) invariant(open > 0, "the conflict has a literal on its level");
      let last = variableOf(trail.literals[--position]);
      while (seen[last] === 0 || trail.level(last) !== conflictLevel)
        last = variableOf(trail.literals[--position]);
      if (--open === 0) break;
    }
    chain.leaves.pushAll(clause);
    clause.push(negated(trail.literals[position]));
    for (let index = 0; index < analyzed.size; index++) seen[analyzed.get(index)] = 0;
  }

  /** Adds to `analyzed` the variables in the reasons of the learned clause's literals, unless they are too many. */
  addReasonSide(learned: IntStack): void {
    const trail = this.trail;
    const arena = this.clauses.words;
    const seen = this.seen;
    const analyzed = this.analyzed;
    const size = analyzed.size;
    const limit = MAX_REASON_SIDE * size;
    for (let index = 0; index < size; index++) seen[analyzed.get(index)] = 1;
    for (let index = 1; index < learned.size && analyzed.size <= limit; index++) {
      const ref = trail.reason(variableOf(learned.get(index)));
      if (ref === NO_CLAUSE) continue;
      for (let at = ref + LITERALS, end = this.clauses.next(ref); at < end; at++) {
        const variable = variableOf(arena[at]);
        if (seen[variable] !== 0 || trail.level(variable) === 0) continue;
        seen[variable] = 1;
        analyzed.push(variable);
      }
    }
    for (let index = 0; index < analyzed.size; index++) seen[analyzed.get(index)] = 0;
    if (analyzed.size > limit) analyzed.resize(size);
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
