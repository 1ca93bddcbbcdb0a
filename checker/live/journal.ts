// The clauses and steps that wait for a live check, in order. Steps lie in pages, which are used again once they have
// been checked. So no copy lingers as garbage, and however long a log is, the checker needs room for one page only.

import { DELETION_WORDS, isDeletion, isWholeLemma, lemmaEnd } from "../../proof/steps/layout.js";
import { LogBuilder } from "../feed/log-builder.js";
import type { SealedFormula } from "../kernel/index.js";

/** A page and its copies in the encoder and the kernel fit the cache. It ends with the step that fills it. */
const PAGE_WORDS = 1 << 15;
/** Even an empty entry takes memory. */
const ENTRY_WORDS = 256;

/** The clauses by which the formula has grown take the ids from `firstId` on. */
export interface Growth {
  readonly formula: SealedFormula;
  readonly firstId: number;
}

export class Journal {
  readonly entries: (LogBuilder | Growth)[] = [];
  /** About how much memory the entries take. */
  words = 0;
  /** The last entry, while it may take more steps. */
  private openPage: LogBuilder | undefined;
  private readonly sparePages: LogBuilder[] = [];

  addGrowth(growth: Growth): void {
    this.closePage();
    this.add(growth);
  }

  addSteps(log: Int32Array): void {
    for (let from = 0; from < log.length; ) {
      this.openPage ??= this.add(this.sparePages.pop() ?? new LogBuilder());
      const end = stepEndFrom(log, from, from + PAGE_WORDS - this.openPage.size);
      this.openPage.append(log, from, end);
      if (this.openPage.size >= PAGE_WORDS) this.closePage();
      from = end;
    }
    this.words += log.length;
  }

  /** The entries so far will not change. */
  closePage(): void {
    this.openPage = undefined;
  }

  /** The page must never be read again. One that a very long step has stretched is not worth keeping. */
  recycle(page: LogBuilder): void {
    if (page.size > 2 * PAGE_WORDS) return;
    page.size = 0;
    this.sparePages.push(page);
  }

  clear(): void {
    this.closePage();
    this.entries.length = this.words = 0;
  }

  private add<Entry extends LogBuilder | Growth>(entry: Entry): Entry {
    this.entries.push(entry);
    this.words += ENTRY_WORDS;
    return entry;
  }
}

/** The first end of a step that is not before `goal`, or else the end of the log. A step begins at `from`. */
function stepEndFrom(log: Int32Array, from: number, goal: number): number {
  if (goal >= log.length) return log.length;
  let at = from;
  while (at < goal) {
    if (isDeletion(log, at)) at += DELETION_WORDS;
    else at = isWholeLemma(log, at, log.length) ? lemmaEnd(log, at) : log.length;
  }
  return Math.min(at, log.length);
}
