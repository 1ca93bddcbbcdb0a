// The additions of an LRAT proof, kept to be read again in either direction. Ids are dense, but
// need not ascend. Hints take most of a check's memory, so full pages go to a page store, which can be a file.
//
// A page holds whole steps, in the words of `proof/steps/layout.ts`.

import { IntList } from "../../base/int-list.js";
import type { Task } from "../../base/task.js";
import { idOf, lemmaEnd } from "../../proof/steps/layout.js";
import { LogBuilder } from "../feed/log-builder.js";

/** Keeps pages in memory. A subclass may keep them elsewhere. */
export class PageStore {
  private readonly pages: Int32Array[] = [];

  /** The page is lent for the duration of the call. */
  add(page: Int32Array): void {
    this.pages.push(page.slice());
  }

  /** The page is valid until the next call. */
  get(index: number): Int32Array {
    return this.pages[index];
  }
}

export type Order = "earliest first" | "latest first";

/** Gets a step where it lies. */
type StepVisitor = (page: Int32Array, at: number) => void;

const PAGE_WORDS = 1 << 16;

export class StepBuffer {
  highestId = 0;
  private readonly page = new LogBuilder();
  private firstPage = 0;
  private storedPages = 0;

  constructor(
    private readonly arrival: Order,
    private readonly pages = new PageStore(),
  ) {}

  push(id: number, literals: Int32Array, hints: Int32Array, witness?: Int32Array): void {
    this.highestId = Math.max(this.highestId, id);
    this.page.add(id, literals, hints, witness);
    if (this.page.size >= PAGE_WORDS) this.storePage();
  }

  /** Takes whole steps at once. */
  pushAll(words: Int32Array): void {
    for (let at = 0; at < words.length; at = lemmaEnd(words, at))
      this.highestId = Math.max(this.highestId, idOf(words, at));
    this.page.append(words);
    if (this.page.size >= PAGE_WORDS) this.storePage();
  }

  /** Forgets all steps, though the page store keeps them. */
  clear(): void {
    this.firstPage += this.storedPages;
    this.highestId = this.page.size = this.storedPages = 0;
  }

  /** Pauses after each page. */
  *read(order: Order, visit: StepVisitor): Task<void> {
    this.storePage();
    const isReversed = order !== this.arrival;
    const starts = new IntList();
    for (let rank = 0; rank < this.storedPages; rank++) {
      const index = this.firstPage + (isReversed ? this.storedPages - 1 - rank : rank);
      readPage(this.pages.get(index), isReversed, starts, visit);
      yield;
    }
  }

  private storePage(): void {
    if (this.page.size === 0) return;
    this.pages.add(this.page.view());
    this.storedPages++;
    this.page.size = 0;
  }
}

function readPage(page: Int32Array, isReversed: boolean, starts: IntList, visit: StepVisitor): void {
  starts.size = 0;
  for (let at = 0; at < page.length; at = lemmaEnd(page, at)) starts.push(at);
  const { items, size } = starts;
  for (let index = 0; index < size; index++) visit(page, items[isReversed ? size - 1 - index : index]);
}
