// Small sets of configurations in which every two option values that can meet do meet.

import { OPTION_DECLARATIONS, withoutIneffective } from "../../solver/options.js";
import { seededRandom } from "./formulas.js";

/** Small enough that formulas of a few hundred conflicts reach every technique. */
const INTEGER_VALUES = {
  seed: [0, 1],
  chronoLevels: [0, 1],
  vivifyInterval: [1, 30],
  vivifyIncrement: [0, 10],
  vivifyPercent: [33, 100],
  stackInterval: [3, 40],
  symmetryDelay: [0, 2000],
  countHoles: [6, 9],
  simplifyDelay: [0, 500],
  simplifyInterval: [3, 50],
  reduceInterval: [5, 60],
  modeInterval: [5, 100],
  rephaseInterval: [2, 30],
};

export const OPTION_VALUES = OPTION_DECLARATIONS.map(([name, option]) => {
  const values = option.kind === "integer" ? INTEGER_VALUES[name] : (option.choices ?? [false, true]);
  if (!values) throw new Error(`the integer option ${name} needs values to be tested with`);
  return [name, values];
});

export function pairsIn(options) {
  const settings = Object.entries(options).map(([name, value]) => `${name}=${value}`);
  return settings.flatMap((first, index) => settings.slice(index + 1).map((second) => `${first} ${second}`));
}

/** Greedy: of many random configurations, always take the one that adds the most pairs. */
export function pairwiseConfigurations() {
  const random = seededRandom(1);
  const pick = (values) => values[Math.floor(random() * values.length)];
  // Pairs are numbered, since each round looks up hundreds of thousands of them.
  const numbers = new Map();
  const numberOf = (pair) => numbers.get(pair) ?? numbers.set(pair, numbers.size).size - 1;
  const candidates = Array.from({ length: 1500 }, () => {
    const options = withoutIneffective(
      Object.fromEntries(OPTION_VALUES.map(([name, values]) => [name, pick(values)])),
    );
    return { options, pairs: pairsIn(options).map(numberOf) };
  });
  const isCovered = new Uint8Array(numbers.size);
  const chosen = [];
  for (;;) {
    const best = candidates.reduce((a, b) => (b.pairs.length > a.pairs.length ? b : a));
    if (best.pairs.length === 0) return chosen;
    chosen.push(best.options);
    for (const pair of best.pairs) isCovered[pair] = 1;
    for (const candidate of candidates) candidate.pairs = candidate.pairs.filter((pair) => !isCovered[pair]);
  }
}
