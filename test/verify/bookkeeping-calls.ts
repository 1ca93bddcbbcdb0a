// Random calls of the proved pools, excerpts, ledgers and bounds, each with the shipped program's result.

import { ClausePool } from "../../checker/kernel/proved/clause-pool.js";
import { BASE, CoreBound } from "../../checker/kernel/proved/core-bound.js";
import { Excerpt } from "../../checker/kernel/proved/excerpt.js";
import { Ledger } from "../../checker/kernel/proved/ledger.js";
import { below, randomSign, range, seededRandom } from "../../spec/random.js";
import { listed } from "./reader-calls.js";

export function drawLine(seed) {
  const random = seededRandom(seed);
  const some = (most, next) => Int32Array.from(range(1 + below(random, most)), next);
  const word = () => randomSign(random, [0, 0, 1, 2, 3, 2 ** 31][below(random, 6)]);
  const [words, chosen, starts] = [some(9, word), some(2, word), some(3, () => below(random, 6) - 1)];
  const [pool, excerpt, most] = [new ClausePool(), new Excerpt(), below(random, 9)];
  const results = [pool.append(words), pool.block(chosen), pool.maxVariable];
  results.push(excerpt.copyFrom(pool.words, pool.size, starts[0], most), listed(excerpt));
  results.push(excerpt.copyListed(pool.words, pool.size, starts, most), listed(excerpt));
  return [`draw;${words};${chosen};${starts};${most}`, results.join(";")];
}

export function ledgerLine(seed) {
  const [random, ledger] = [seededRandom(seed), new Ledger()];
  const numbers = range(below(random, 5)).map((batch) => (random() < 0.8 ? batch : below(random, 7) - 1));
  for (const batch of numbers) {
    ledger.give();
    ledger.accept(batch);
  }
  return [`ledger;${numbers}`, String(ledger.isComplete())];
}

export function boundLine(seed) {
  const [random, bound] = [seededRandom(seed), new CoreBound()];
  const drawn = (count, choices) =>
    Int32Array.from(range(count), () => choices[below(random, choices.length)]);
  const [highs, lows] = [drawn(5, [0, 1, 2, 2 ** 23 - 1]), drawn(5, [0, 1, 5, BASE - 1])];
  const [core, successors, [cheapest, excess]] = [
    drawn(2, [0, 1, 2]),
    drawn(2, [-1, 3]),
    drawn(2, [0, 1, 4, 5]),
  ];
  for (const term of range(5)) bound.addTerm(highs[term], lows[term]);
  const fits = bound.relax(core, successors, cheapest, excess);
  const results = [fits, bound.lowerBound, range(5).map((term) => bound.weightOf(term))];
  return [["bound", highs, lows, core, successors, cheapest, excess].join(";"), results.join(";")];
}
