// Keeps what the local solver derives, and replays in the engine's proof the lemmas that a result needs.

import type { ProofListener } from "../../../proof/steps/listener.js";
import type { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { negated, positive } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { Prover } from "../prover.js";

const UNNEEDED = -1;
const NEEDED = -2;

export class LemmaLog implements ProofListener {
  /** By local id: the engine's clause; NO_CLAUSE if the lemma became a root unit; or UNNEEDED or NEEDED. */
  private readonly refs: IntStack = new IntStack();
  private firstLemma: i32 = 0;
  /** Each lemma's size, literals and hints. */
  private readonly words: IntStack = new IntStack();
  private readonly starts: IntStack = new IntStack();

  constructor(
    private readonly proof: Proof,
    private readonly prover: Prover,
    private readonly origin: Origin,
  ) {}

  /** Deletes the replayed lemmas, and starts over. */
  clear(): void {
    for (let id = this.firstLemma; id < this.refs.size && !this.proof.isRefuted; id++) {
      if (this.refs.get(id) > NO_CLAUSE) this.proof.delete(this.refs.get(id));
    }
    this.refs.clear();
    this.refs.push(NO_CLAUSE);
    this.firstLemma = 1;
    this.words.clear();
    this.starts.clear();
    this.starts.push(0);
  }

  noteInput(ref: i32): void {
    if (ASSERTING) invariant(this.refs.size === this.firstLemma, "inputs come before all lemmas");
    this.refs.push(ref);
    this.firstLemma++;
  }

  /** The literals come in DIMACS form, where a variable is 1 more than its number in the engine. */
  derive(id: i32, literals: IntStack, hints: IntStack, _origin: Origin): void {
    if (ASSERTING) invariant(id === this.refs.size, "local ids are consecutive");
    this.refs.push(UNNEEDED);
    this.words.push(literals.size);
    for (let index = 0; index < literals.size; index++) {
      const external = literals.get(index);
      this.words.push(external > 0 ? positive(external - 1) : negated(positive(-external - 1)));
    }
    this.words.pushAll(hints);
    this.starts.push(this.words.size);
  }

  delete(_id: i32, _literals: IntStack): void {}

  /** Proves a lemma and those that it rests on. Returns what `Prover.conclude` gave. It lasts until `clear`. */
  replay(target: i32): i32 {
    this.markNeeded(target);
    for (let id = target; id >= this.firstLemma; id--) {
      if (this.refs.get(id) !== NEEDED) continue;
      for (let at = this.hintsOf(id); at < this.startOf(id + 1); at++) this.markNeeded(this.words.get(at));
    }
    for (let id = this.firstLemma; id <= target; id++) if (this.refs.get(id) === NEEDED) this.prove(id);
    return this.refs.get(target);
  }

  private markNeeded(id: i32): void {
    if (this.refs.get(id) === UNNEEDED) this.refs.set(id, NEEDED);
  }

  private prove(id: i32): void {
    const prover = this.prover;
    for (let at = this.hintsOf(id); at < this.startOf(id + 1); at++) {
      const ref = this.refs.get(this.words.get(at));
      if (ASSERTING) invariant(ref >= NO_CLAUSE, "a lemma's hints are replayed before it");
      if (ref !== NO_CLAUSE) prover.cite(ref);
    }
    for (let at = this.startOf(id) + 1; at < this.hintsOf(id); at++) prover.include(this.words.get(at));
    this.refs.set(id, prover.conclude(this.origin, 1));
  }

  private startOf(id: i32): i32 {
    return this.starts.get(id - this.firstLemma);
  }

  private hintsOf(id: i32): i32 {
    return this.startOf(id) + 1 + this.words.get(this.startOf(id));
  }
}
