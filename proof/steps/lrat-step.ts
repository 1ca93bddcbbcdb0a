// Gathers the numbers of one LRAT step, in either encoding, checks their ranges and hands it to the sink.

import { FormatError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { MAX_ID, MAX_VARIABLE } from "../../checker/kernel/readers/index.js";
import { checkedLength, checkedLiteral, OpenStep } from "./open-step.js";
import type { LratSink } from "./sinks.js";

const MAX_INT32 = 2 ** 31 - 1;

export class LratStep extends OpenStep {
  readonly isNumbered = true;
  private readonly literals = new IntList();
  private readonly hints = new IntList();
  /** Stands in for `hints` in a step with a hint beyond 32 bits. In any other step, `wideCount` is 0. */
  private wideHints = new Float64Array(0);
  private wideCount = 0;
  private id = 0;

  constructor(private readonly sink: LratSink) {
    super();
  }

  openAddition(): void {
    this.part = "id";
  }

  openDeletion(skipsId = false): void {
    this.part = skipsId ? "skipped id" : "deletions";
  }

  take(number: number): void {
    if (this.part === "hints") {
      if (number === 0) this.closeAddition();
      else this.takeHint(number);
    } else if (this.part === "literals") {
      if (number === 0) this.openList("hints", this.hints, MAX_INT32);
      else this.append(checkedLiteral(number));
    } else if (this.part === "id") {
      this.id = checkedId(number);
      this.openList("literals", this.literals, MAX_VARIABLE);
    } else if (this.part === "skipped id") this.part = "deletions";
    else if (number === 0) this.part = "between steps";
    else this.sink.delete(checkedId(number));
  }

  private takeHint(hint: number): void {
    if (checkedId(Math.abs(hint)) <= this.listLimit) {
      this.append(hint);
      return;
    }
    const isFirstWide = this.wideCount === 0;
    const count = checkedLength(isFirstWide ? this.hints.size : this.wideCount);
    if (count >= this.wideHints.length) {
      const larger = new Float64Array(2 * (count + 1));
      larger.set(this.wideHints);
      this.wideHints = larger;
    }
    if (isFirstWide) this.wideHints.set(this.hints.view());
    this.wideHints[count] = hint;
    this.wideCount = count + 1;
    this.listLimit = 0;
  }

  private closeAddition(): void {
    const hints = this.wideCount === 0 ? this.hints.view() : this.wideHints.subarray(0, this.wideCount);
    this.wideCount = 0;
    this.part = "between steps";
    this.listLimit = 0;
    this.sink.add(this.id, this.literals.view(), hints);
  }
}

function checkedId(id: number): number {
  if (Math.abs(id) > MAX_ID) throw new FormatError(`a clause id is past the limit of ${MAX_ID}`);
  if (id <= 0) throw new FormatError(`expected a positive clause id but found ${id}`);
  return id;
}
