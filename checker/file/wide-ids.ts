// A step log holds ids as 32-bit words. So each live clause with a higher id borrows one above all plain ids.

import { MAX_PLAIN_NUMBER } from "../../proof/steps/lrat-skimmer.js";

/** No clause ever borrows this id. */
const NOT_LIVE = MAX_PLAIN_NUMBER + 1;
/** A Map holds only 2^24 entries. */
const MAPS = 61;

export const isWide = (id: number): boolean => Math.abs(id) > MAX_PLAIN_NUMBER;

export class WideIds {
  private readonly borrowed = Array.from({ length: MAPS }, () => new Map<number, number>());
  private readonly returned: number[] = [];
  private latest = NOT_LIVE;

  /** A negative hint keeps its sign. */
  cite(hint: number): number {
    const id = Math.abs(hint);
    return isWide(id) ? Math.sign(hint) * (this.borrowed[id % MAPS].get(id) ?? NOT_LIVE) : hint;
  }

  add(id: number): number {
    if (this.cite(id) === NOT_LIVE) this.borrowed[id % MAPS].set(id, this.returned.pop() ?? ++this.latest);
    return this.cite(id);
  }

  delete(id: number): number {
    const narrow = this.cite(id);
    if (isWide(id) && this.borrowed[id % MAPS].delete(id)) this.returned.push(narrow);
    return narrow;
  }
}
