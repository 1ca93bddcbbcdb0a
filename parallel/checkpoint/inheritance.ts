// Works out which of a checkpoint's lemmas the next workers start with.

import { IntList } from "../../base/int-list.js";
import { EXTENSION_RANGE } from "../../proof/steps/extensions.js";
import { Origin } from "../../proof/steps/origin.js";
import { RECORD_HEADER_WORDS } from "../../solver/search/exchange.js";
import { MAX_INHERITED_WORDS } from "../pool.js";
import type { Lemma } from "./live-lemmas.js";

/** The steps do not tell a lemma's glue. With these, short ones stay long, and others until a few reductions miss them. */
const SHORT_SIZE = 30;
const GLUE = { short: 2, long: 4 };

interface Inheritance {
  /** For `Problem.inherited`. */
  readonly records: Int32Array;
  /** The proof's names of their extension variables. */
  readonly extensions: number[];
  /** The ids of the live lemmas that nobody will cite. */
  readonly unused: number[];
}

/** The latest lemmas, each once, and all short ones. Those of `kept` are the tree's, which will delete them. */
export function inheritanceOf(
  live: ReadonlyMap<number, Lemma>,
  kept: ReadonlySet<number>,
  maxVariable: number,
): Inheritance {
  const records = new IntList();
  const names = new Map<number, number>();
  const seen = new Set<string>();
  const unused: number[] = [];
  for (const [id, { origin, literals }] of [...live].reverse()) {
    if (kept.has(id)) continue;
    const key = literals.toSorted().join();
    const room = literals.length <= 2 ? MAX_INHERITED_WORDS : MAX_INHERITED_WORDS / 2;
    const fits = records.size + RECORD_HEADER_WORDS + literals.length <= room;
    // The next engine eliminates variables anew, and copies of the resolvents would only slow it.
    const isResolvent = origin === Origin.resolvent && literals.length > 1;
    if (!fits || seen.has(key) || isResolvent) {
      unused.push(id);
      continue;
    }
    seen.add(key);
    for (const word of [id, literals.length <= SHORT_SIZE ? GLUE.short : GLUE.long, literals.length])
      records.push(word);
    for (const literal of literals) {
      const variable = Math.abs(literal);
      if (variable > maxVariable && !names.has(variable)) names.set(variable, EXTENSION_RANGE + names.size);
      records.push(Math.sign(literal) * (names.get(variable) ?? variable));
    }
  }
  return { records: records.copy(), extensions: [...names.keys()], unused };
}
