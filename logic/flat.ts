// Opens the arrays in which arguments may be given.

import { ArgumentError } from "../base/errors.js";
import type { Many } from "./expressions.js";

const MAX_DEPTH = 10_000;
/** Arrays count too: a few that each hold the next twice would otherwise take for ever. */
const MAX_ITEMS = 2 ** 24;

/** Unlike the arrays' own method, it keeps holes, so that they are refused. */
export function flat<Item>(items: readonly Many<Item>[]): Item[] {
  const all: Item[] = [];
  const path = [{ items, next: 0 }];
  for (let count = items.length; path.length > 0; ) {
    const step = path[path.length - 1];
    if (step.next >= step.items.length) {
      path.pop();
      continue;
    }
    const item = step.items[step.next++];
    if (!Array.isArray(item)) {
      all.push(item as Item);
      continue;
    }
    // The way down into a cycle repeats itself, so at some depth it meets the array that it met at half that depth.
    if (item === path[path.length >> 1].items) throw new ArgumentError("an array of arguments holds itself");
    if (path.length > MAX_DEPTH)
      throw new ArgumentError(`arrays of arguments are nested more than ${MAX_DEPTH} deep`);
    count += item.length;
    if (count > MAX_ITEMS) throw new ArgumentError(`arrays of arguments hold more than ${MAX_ITEMS} items`);
    path.push({ items: item, next: 0 });
  }
  return all;
}
