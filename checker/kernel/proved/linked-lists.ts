// Lists of items, which are numbers from 1. An item is in one list at most, so one link for each is enough.

import { grown } from "./grown.js";

export const NO_ITEM = 0;

export class LinkedLists {
  /** By list. */
  first = new Int32Array(2);
  /** By item. */
  next = new Int32Array(1);

  /** Makes room for the lists and the items below these numbers. */
  reserve(lists: number, items: number): void {
    if (lists > this.first.length) this.first = grown(this.first, 2 * lists);
    if (items > this.next.length) this.next = grown(this.next, 2 * items);
  }

  /** Empties all lists, and leaves room for just so many lists and items. */
  reset(lists: number, items: number): void {
    this.first = new Int32Array(lists);
    this.next = new Int32Array(items);
  }

  /** The item must be in no list. */
  push(list: number, item: number): void {
    this.next[item] = this.first[list];
    this.first[list] = item;
  }

  /** The source must not be empty. */
  moveFirst(source: number, target: number): void {
    const item = this.first[source];
    this.first[source] = this.next[item];
    this.push(target, item);
  }

  /** The target must be empty. */
  moveAll(source: number, target: number): void {
    this.first[target] = this.first[source];
    this.first[source] = NO_ITEM;
  }
}
