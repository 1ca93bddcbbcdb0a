// Proves that two constraints imply their sum, by the apply operation on their three BDDs. A state is a triple with
// one node of each BDD, and its lemma says that the nodes of the two summands imply the node of the sum.
//
// The first phase goes down one variable at a time and lists the states that can be reached from the roots. The
// second comes back up, and derives the lemma of each state by a case split on the variable, from the lemmas of its
// two successors. The lemmas of a level are deleted once the level above is proved.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap, NO_ENTRY } from "../../../wasm/multimap.js";
import { ASSERTING, invariant, smaller } from "../../../wasm/target.js";
import { isNegative } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import type { Bdd } from "./bdd.js";
import type { LemmaWriter } from "./lemmas.js";
import { FALSE, LemmaList, TRUE } from "./lemmas.js";
import { SUM_BITS } from "./sum-tree.js";

/** The BDDs are numbered as parts: 0 and 1 are the summands, and 2 is the sum. */
const PARTS = 3;
const SUM = 2;

// A state is five words: the partial sum of each part, and then its two successors. Once its lemma is derived, the
// lemma's id overwrites the first word.
const IF_FALSE = 3;
const IF_TRUE = 4;
const STATE_WORDS = 5;
const ID = 0;

/** Stands for a state that needs no lemma, because a summand's node is FALSE or the sum's node is TRUE. */
const TRIVIAL = -1;

export class ApplyProof {
  private readonly bdds: Bdd[] = [];
  /** By level and part: the level within that part's BDD, which skips the variables that its constraint lacks. */
  private readonly levels: IntStack = new IntStack();
  /** The states of all levels from the top, and where each level's begin. */
  private readonly states: IntStack = new IntStack();
  private readonly starts: IntStack = new IntStack();
  /** The states found so far on the next level, keyed by the partial sums of the two summands. */
  private readonly computedTable: MultiMap = new MultiMap();
  private isDescending: boolean = true;
  private level: i32 = 0;
  /** The lemmas of the level that was proved last. The caller deletes those that remain at the end. */
  lemmas: LemmaList = new LemmaList();
  private lemmasBelow: LemmaList = new LemmaList();

  constructor(
    first: Bdd,
    second: Bdd,
    sum: Bdd,
    private readonly writer: LemmaWriter,
    private readonly budget: Budget,
  ) {
    if (ASSERTING)
      invariant(first.isDefined() && second.isDefined(), "summands are defined before they are added");
    this.bdds.push(first);
    this.bdds.push(second);
    this.bdds.push(sum);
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
    this.computedTable.clear();
    for (let state = this.starts.get(level); state < end; state += STATE_WORDS) {
      this.states.set(state + IF_FALSE, this.successor(level, state, false));
      this.states.set(state + IF_TRUE, this.successor(level, state, true));
      this.budget.charge(2);
    }
    this.level++;
  }

  /** Takes the next variable in the order, and advances each BDD that tests it. */
  private addLevel(): void {
    const level = this.level;
    const rank = smaller(this.rank(level, 0), this.rank(level, 1));
    if (ASSERTING) invariant(this.rank(level, SUM) >= rank, "a sum has only variables of its summands");
    for (let part = 0; part < PARTS; part++)
      this.levels.push(this.ownLevel(level, part) + (this.rank(level, part) === rank ? 1 : 0));
  }

  /** The state that follows when the level's variable has this value. */
  private successor(level: i32, state: i32, value: boolean): i32 {
    const states = this.states;
    const next = states.size;
    states.resize(next + STATE_WORDS);
    let isTrivial = false;
    for (let part = 0; part < PARTS; part++) {
      states.set(next + part, this.sumAfter(level, state, part, value));
      if (this.assumedNode(level + 1, part, states.get(next + part)) === FALSE) isTrivial = true;
    }
    if (ASSERTING)
      invariant((states.get(next) | states.get(next + 1)) >> SUM_BITS === 0, "two partial sums fit in a key");
    const key = (states.get(next) << SUM_BITS) | states.get(next + 1);
    const entry = isTrivial ? NO_ENTRY : this.computedTable.first(key);
    if (ASSERTING)
      invariant(
        entry === NO_ENTRY || states.get(this.computedTable.value(entry) + SUM) === states.get(next + SUM),
        "the summands' partial sums determine that of the sum",
      );
    if (isTrivial || entry !== NO_ENTRY) {
      states.resize(next);
      return isTrivial ? TRIVIAL : this.computedTable.value(entry);
    }
    this.computedTable.add(key, next);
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
      const assumedNode = this.assumedNode(level, part, this.states.get(state + part));
      writer.include(-assumedNode);
      if (assumedNode === TRUE || !this.tests(level, part)) continue;
      const test = this.bdds[part].test(this.ownLevel(level, part));
      variable = test < 0 ? -test : test;
    }
    if (ASSERTING) invariant(writer.literals.size > 0, "two true summands make a true sum");
    const trueNeedsVariable = this.citeCase(level, state, true, writer.ifTrue);
    if (trueNeedsVariable && this.citeCase(level, state, false, writer.ifFalse))
      return writer.deriveByCases(variable, this.lemmas);
    // One case did not use the variable, so its successor's lemma subsumes this one and is the only hint needed.
    writer.cite(trueNeedsVariable ? writer.ifFalse.pop() : writer.ifTrue.pop());
    writer.ifTrue.clear();
    return writer.derive(this.lemmas);
  }

  /**
   * Lists the hints for one value of the variable: the edge that each BDD follows, and then the successor's lemma. An
   * edge to FALSE conflicts alone. Returns whether the hints depend on the variable's value.
   */
  private citeCase(level: i32, state: i32, value: boolean, hints: IntStack): boolean {
    for (let part = 0; part < PARTS; part++) {
      const assumedNode = this.assumedNode(level, part, this.states.get(state + part));
      if (assumedNode === TRUE || !this.tests(level, part)) continue;
      const child = this.assumedNode(level + 1, part, this.sumAfter(level, state, part, value));
      if (child === FALSE) hints.clear();
      if (child !== TRUE)
        hints.push(this.bdds[part].edgeClause(assumedNode, this.valueOfTest(level, part, value)));
      if (child === FALSE) return true;
    }
    const successor = this.states.get(state + (value ? IF_TRUE : IF_FALSE));
    if (ASSERTING) invariant(successor !== TRIVIAL, "a case without a conflicting edge has a lemma to cite");
    hints.push(this.states.get(successor + ID));
    return hints.size > 1;
  }

  private proveRoot(): void {
    const writer = this.writer;
    const sum = this.bdds[SUM];
    writer.include(sum.root());
    writer.includeAll(sum.guard);
    writer.cite(this.bdds[0].rootId);
    writer.cite(this.bdds[1].rootId);
    writer.cite(this.states.get(ID));
    sum.rootId = writer.derive(sum.lemmas);
  }

  /**
   * The literal that the RUP check of a state's lemma assumes for this part: a summand's node, or the negation of the
   * sum's node.
   */
  private assumedNode(level: i32, part: i32, sum: i32): i32 {
    const node = this.bdds[part].node(this.ownLevel(level, part), sum);
    return part === SUM ? -node : node;
  }

  private sumAfter(level: i32, state: i32, part: i32, value: boolean): i32 {
    const sum = this.states.get(state + part);
    if (!this.tests(level, part)) return sum;
    return this.bdds[part].sumAfter(this.ownLevel(level, part), sum, this.valueOfTest(level, part, value));
  }

  private valueOfTest(level: i32, part: i32, valueOfVariable: boolean): boolean {
    return isNegative(this.bdds[part].literals.get(this.ownLevel(level, part))) !== valueOfVariable;
  }

  private tests(level: i32, part: i32): boolean {
    return this.ownLevel(level + 1, part) > this.ownLevel(level, part);
  }

  private rank(level: i32, part: i32): i32 {
    return this.bdds[part].constraint.rank(this.ownLevel(level, part));
  }

  private ownLevel(level: i32, part: i32): i32 {
    return this.levels.get(level * PARTS + part);
  }
}
