// The additions of an LRAT proof, kept to be read again in either direction. Ids are dense, but
// need not ascend. Hints take most of a check's memory, so full pages go to a page store, which can be a file.
//
// A page holds whole steps, in the words of `proof/steps/layout.ts`.

import { IntList } from "../../base/int-list.js";
import * as Step from "../../proof/steps/layout.js";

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

/** The step's literals are `page[literals]` up to `page[hints]`, and its hints go on from there to `end`. */
export type StepVisitor = (
  id: number,
  page: Int32Array,
  literals: number,
  hints: number,
  end: number,
) => void;

const PAGE_WORDS = 1 << 16;

function visitStep(page: Int32Array, start: number, visit: StepVisitor): void {
  visit(
    Step.idOf(page, start),
    page,
    Step.literalsStart(start),
    Step.hintsStart(page, start),
    Step.lemmaEnd(page, start),
  );
}

export function visitSteps(words: Int32Array, visit: StepVisitor): void {
  for (let at = 0; at < words.length; at = Step.lemmaEnd(words, at)) visitStep(words, at, visit);
}

export class StepBuffer {
  highestId = 0;
  private page = new Int32Array(PAGE_WORDS);
  private used = 0;
  private firstPage = 0;
  private storedPages = 0;

  constructor(
    private readonly arrival: Order,
    private readonly pages = new PageStore(),
  ) {}

  push(id: number, literals: Int32Array, hints: Int32Array): void {
    const start = this.reserve(Step.HEADER_WORDS + literals.length + hints.length);
    const { page } = this;
    Step.writeHeader(page, start, 0, id, literals.length, hints.length);
    page.set(literals, Step.literalsStart(start));
    page.set(hints, Step.hintsStart(page, start));
    this.highestId = Math.max(this.highestId, id);
  }

  /** Takes whole steps at once. */
  pushAll(words: Int32Array): void {
    for (let at = 0; at < words.length; at = Step.lemmaEnd(words, at))
      this.highestId = Math.max(this.highestId, Step.idOf(words, at));
    const start = this.reserve(words.length);
    this.page.set(words, start);
  }

  /** Forgets all steps, though the page store keeps them. */
  clear(): void {
    this.firstPage += this.storedPages;
    this.highestId = this.used = this.storedPages = 0;
  }

  /** Pauses after each page. */
  *read(order: Order, visit: StepVisitor): Generator<void, void, void> {
    this.storePage();
    const isReversed = order !== this.arrival;
    const starts = new IntList();
    for (let rank = 0; rank < this.storedPages; rank++) {
      const index = this.firstPage + (isReversed ? this.storedPages - 1 - rank : rank);
      readPage(this.pages.get(index), isReversed, starts, visit);
      yield;
    }
  }

  private reserve(length: number): number {
    if (this.used + length > this.page.length) this.storePage();
    if (length > this.page.length) this.page = new Int32Array(length);
    this.used += length;
    return this.used - length;
  }

  private storePage(): void {
    if (this.used === 0) return;
    this.pages.add(this.page.subarray(0, this.used));
    this.storedPages++;
    this.used = 0;
  }
}

function readPage(page: Int32Array, isReversed: boolean, starts: IntList, visit: StepVisitor): void {
  starts.size = 0;
  for (let at = 0; at < page.length; at = Step.lemmaEnd(page, at)) starts.push(at);
  const { items, size } = starts;
  for (let index = 0; index < size; index++)
    visitStep(page, items[isReversed ? size - 1 - index : index], visit);
}
