// Keeps what the local solver derives, and repeats in the real proof the lemmas that a result needs.

import type { ProofListener } from "../../../proof/steps/listener.js";
import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { negated, positive } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { Prover } from "../prover.js";

const UNNEEDED = -1;
const NEEDED = -2;

export class LemmaLog implements ProofListener {
  /** By local id: the real clause; NO_CLAUSE if a root unit stands for it; or UNNEEDED or NEEDED. */
  private readonly refs: IntStack = new IntStack();
  private firstLemma: i32 = 0;
  /** Each lemma's size, literals and hints. */
  private readonly words: IntStack = new IntStack();
  private readonly starts: IntStack = new IntStack();

  constructor(
    private readonly proof: Proof,
    private readonly prover: Prover,
  ) {}

  /** Deletes the repeated lemmas, and starts over. */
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

  /** Inputs come before all lemmas. */
  noteInput(ref: i32): void {
    this.refs.push(ref);
    this.firstLemma++;
  }

  /** A variable's name is 1 more than its number in the engine. */
  derive(_id: i32, literals: IntStack, hints: IntStack, _origin: Origin): void {
    this.refs.push(UNNEEDED);
    this.words.push(literals.size);
    for (let index = 0; index < literals.size; index++) {
      const name = literals.get(index);
      this.words.push(name > 0 ? positive(name - 1) : negated(positive(-name - 1)));
    }
    this.words.pushAll(hints);
    this.starts.push(this.words.size);
  }

  delete(_id: i32, _literals: IntStack): void {}

  /** Returns the real clause for a local id, which lasts until `clear`, or NO_CLAUSE as the prover does. */
  repeat(target: i32): i32 {
    this.require(target);
    for (let id = target; id >= this.firstLemma; id--) {
      if (this.refs.get(id) !== NEEDED) continue;
      for (let at = this.hintsOf(id); at < this.startOf(id + 1); at++) this.require(this.words.get(at));
    }
    for (let id = this.firstLemma; id <= target; id++) if (this.refs.get(id) === NEEDED) this.prove(id);
    return this.refs.get(target);
  }

  private require(id: i32): void {
    if (this.refs.get(id) === UNNEEDED) this.refs.set(id, NEEDED);
  }

  private prove(id: i32): void {
    const prover = this.prover;
    for (let at = this.hintsOf(id); at < this.startOf(id + 1); at++) {
      const ref = this.refs.get(this.words.get(at));
      if (ref !== NO_CLAUSE) prover.cite(ref);
    }
    for (let at = this.startOf(id) + 1; at < this.hintsOf(id); at++) prover.include(this.words.get(at));
    this.refs.set(id, prover.conclude(Origin.swept, 1));
    prover.forgetPremises();
  }

  private startOf(id: i32): i32 {
    return this.starts.get(id - this.firstLemma);
  }

  private hintsOf(id: i32): i32 {
    return this.startOf(id) + 1 + this.words.get(this.startOf(id));
  }
}
