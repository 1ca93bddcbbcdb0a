// Gathers the literals of one DRAT step, checks their range and hands it to the sink.

import { MAX_VARIABLE } from "../../checker/kernel/readers/index.js";
import { checkedLiteral, OpenStep } from "./open-step.js";
import type { DratSink } from "./sinks.js";

export class DratStep extends OpenStep {
  readonly isNumbered = false;

  constructor(private readonly sink: DratSink) {
    super();
  }

  openAddition(): void {
    this.openList("literals", this.list, MAX_VARIABLE);
  }

  openDeletion(): void {
    this.openList("deletions", this.list, MAX_VARIABLE);
  }

  take(number: number): void {
    if (number !== 0) {
      this.append(checkedLiteral(number));
      return;
    }
    const isAddition = this.part === "literals";
    this.part = "between steps";
    this.listLimit = 0;
    if (isAddition) this.sink.add(this.list.view());
    else this.sink.delete(this.list.view());
  }
}
