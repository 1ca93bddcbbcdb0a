// Gathers the literals of one DRAT step, checks their range and hands it to the sink.

import { IntList } from "../../base/int-list.js";
import { MAX_VARIABLE } from "../limits.js";
import type { OpenStep } from "./open-step.js";
import { checkedLiteral } from "./open-step.js";
import type { DratSink } from "./sinks.js";

export class DratStep implements OpenStep {
  readonly isNumbered = false;
  part: OpenStep["part"] = "between steps";
  readonly list = new IntList();
  listLimit = 0;

  constructor(private readonly sink: DratSink) {}

  openAddition(): void {
    this.open("literals");
  }

  openDeletion(): void {
    this.open("deletions");
  }

  take(number: number): void {
    if (number !== 0) {
      this.list.push(checkedLiteral(number));
      return;
    }
    const isAddition = this.part === "literals";
    this.part = "between steps";
    this.listLimit = 0;
    if (isAddition) this.sink.add(this.list.view());
    else this.sink.delete(this.list.view());
  }

  private open(part: OpenStep["part"]): void {
    this.part = part;
    this.list.size = 0;
    this.listLimit = MAX_VARIABLE;
  }
}
