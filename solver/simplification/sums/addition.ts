// Proves that the roots of two diagrams imply the root of their sum's. It walks all three together, one variable
// a level. A state is a node of each, and its lemma says that the first two imply the third. That follows by
// cases on the level's variable from the lemmas of two states on the next level.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap, NO_ENTRY } from "../../../wasm/multimap.js";
import { ASSERTING, invariant, smaller } from "../../../wasm/target.js";
import { isNegative } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import type { Diagram } from "./diagram.js";
import type { LemmaWriter } from "./lemmas.js";
import { FALSE, LemmaList, TRUE } from "./lemmas.js";
import { SUM_BITS } from "./plan.js";

/** The two summands and the sum. */
const PARTS = 3;
const SUM = 2;

// Words of a state, after its three partial sums. Once its lemma is derived, the id replaces the first.
const IF_FALSE = 3;
const IF_TRUE = 4;
const STATE_WORDS = 5;
const ID = 0;

/** In place of a state whose lemma would hold a constant TRUE. */
const TRIVIAL = -1;

export class AdditionProof {
  private readonly parts: Diagram[] = [];
  /** For each level and part: that diagram's own level. */
  private readonly levels: IntStack = new IntStack();
  /** The states of all levels from the top, and where each level's begin. */
  private readonly states: IntStack = new IntStack();
  private readonly starts: IntStack = new IntStack();
  /** The states of the level that is being reached, by their partial sums. */
  private readonly reached: MultiMap = new MultiMap();
  private isDescending: boolean = true;
  private level: i32 = 0;
  /** Those of the level that was proved last. At the end, the caller deletes them. */
  lemmas: LemmaList = new LemmaList();
  private lemmasBelow: LemmaList = new LemmaList();

  constructor(
    first: Diagram,
    second: Diagram,
    sum: Diagram,
    private readonly writer: LemmaWriter,
    private readonly budget: Budget,
  ) {
    this.parts.push(first);
    this.parts.push(second);
    this.parts.push(sum);
    this.levels.refill(PARTS, 0);
    this.states.refill(STATE_WORDS, 0);
    this.starts.push(0);
  }

  /** Finds the states of one level, or derives their lemmas. Returns whether there is more to do. */
  step(): boolean {
    if (this.isDescending) this.descend();
    else if (this.level > 0) this.proveLevel(--this.level);
    else {
      this.proveRoot();
      return false;
    }
    return true;
  }

  private descend(): void {
    const level = this.level;
    const end = this.states.size;
    this.starts.push(end);
    this.isDescending = this.starts.get(level) < end;
    if (!this.isDescending) return;
    this.addLevel();
    this.reached.clear();
    for (let state = this.starts.get(level); state < end; state += STATE_WORDS) {
      this.states.set(state + IF_FALSE, this.reach(level, state, false));
      this.states.set(state + IF_TRUE, this.reach(level, state, true));
      this.budget.charge(2);
    }
    this.level++;
  }

  /** Moves on each diagram that has the next variable. */
  private addLevel(): void {
    const level = this.level;
    const rank = smaller(this.rank(level, 0), this.rank(level, 1));
    for (let part = 0; part < PARTS; part++)
      this.levels.push(this.ownLevel(level, part) + (this.rank(level, part) === rank ? 1 : 0));
  }

  /** The state that follows when the level's variable has this value. */
  private reach(level: i32, state: i32, value: boolean): i32 {
    const states = this.states;
    const next = states.size;
    states.resize(next + STATE_WORDS);
    let isTrivial = false;
    for (let part = 0; part < PARTS; part++) {
      states.set(next + part, this.sumAfter(level, state, part, value));
      if (this.claim(level + 1, part, states.get(next + part)) === FALSE) isTrivial = true;
    }
    const key = (states.get(next) << SUM_BITS) | states.get(next + 1);
    const entry = isTrivial ? NO_ENTRY : this.reached.first(key);
    if (isTrivial || entry !== NO_ENTRY) {
      states.resize(next);
      return isTrivial ? TRIVIAL : this.reached.value(entry);
    }
    this.reached.add(key, next);
    return next;
  }

  private proveLevel(level: i32): void {
    const below = this.lemmas;
    this.lemmas = this.lemmasBelow;
    this.lemmasBelow = below;
    for (let state = this.starts.get(level); state < this.starts.get(level + 1); state += STATE_WORDS)
      this.states.set(state + ID, this.proveState(level, state));
    this.writer.deleteFrom(below, below.words.size);
  }

  private proveState(level: i32, state: i32): i32 {
    const writer = this.writer;
    let variable = 0;
    for (let part = 0; part < PARTS; part++) {
      const claim = this.claim(level, part, this.states.get(state + part));
      writer.include(-claim);
      if (claim === TRUE || !this.tests(level, part)) continue;
      const test = this.parts[part].test(this.ownLevel(level, part));
      variable = test < 0 ? -test : test;
    }
    if (ASSERTING) invariant(writer.literals.size > 0, "two true summands make a true sum");
    const trueNeedsVariable = this.citeCase(level, state, true, writer.ifTrue);
    if (trueNeedsVariable && this.citeCase(level, state, false, writer.ifFalse))
      return writer.deriveByCases(variable, this.lemmas);
    // The lemma below is a subset of this one.
    writer.cite(trueNeedsVariable ? writer.ifFalse.pop() : writer.ifTrue.pop());
    writer.ifTrue.clear();
    return writer.derive(this.lemmas);
  }

  /** Returns whether the hints rest on the variable's value. */
  private citeCase(level: i32, state: i32, value: boolean, hints: IntStack): boolean {
    for (let part = 0; part < PARTS; part++) {
      const claim = this.claim(level, part, this.states.get(state + part));
      if (claim === TRUE || !this.tests(level, part)) continue;
      const child = this.claim(level + 1, part, this.sumAfter(level, state, part, value));
      if (child === FALSE) hints.clear();
      if (child !== TRUE) hints.push(this.parts[part].edge(claim, this.valueOfTest(level, part, value)));
      if (child === FALSE) return true;
    }
    hints.push(this.states.get(this.states.get(state + (value ? IF_TRUE : IF_FALSE)) + ID));
    return hints.size > 1;
  }

  private proveRoot(): void {
    const writer = this.writer;
    const sum = this.parts[SUM];
    writer.include(sum.root());
    writer.includeAll(sum.guard);
    writer.cite(this.parts[0].rootId);
    writer.cite(this.parts[1].rootId);
    writer.cite(this.states.get(ID));
    sum.rootId = writer.derive(sum.lemmas);
  }

  /** What the negation of a state's lemma says of one part: a summand's node holds, and the sum's does not. */
  private claim(level: i32, part: i32, sum: i32): i32 {
    const node = this.parts[part].node(this.ownLevel(level, part), sum);
    return part === SUM ? -node : node;
  }

  private sumAfter(level: i32, state: i32, part: i32, value: boolean): i32 {
    const sum = this.states.get(state + part);
    if (!this.tests(level, part)) return sum;
    return this.parts[part].sumAfter(this.ownLevel(level, part), sum, this.valueOfTest(level, part, value));
  }

  private valueOfTest(level: i32, part: i32, valueOfVariable: boolean): boolean {
    return isNegative(this.parts[part].literals.get(this.ownLevel(level, part))) !== valueOfVariable;
  }

  private tests(level: i32, part: i32): boolean {
    return this.ownLevel(level + 1, part) > this.ownLevel(level, part);
  }

  private rank(level: i32, part: i32): i32 {
    return this.parts[part].linear.rank(this.ownLevel(level, part));
  }

  private ownLevel(level: i32, part: i32): i32 {
    return this.levels.get(level * PARTS + part);
  }
}
