import { randomFormula, seededRandom } from "./formulas.js";

/** Repeated literals, tautologies, units, repeated clauses and now and then an empty one. */
export function untidyFormula(seed) {
  const random = seededRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const variables = 1 + below(8);
  const literal = () => (1 + below(variables)) * (random() < 0.5 ? -1 : 1);
  const clause = () => Array.from({ length: random() < 0.005 ? 0 : 1 + below(5) }, literal);
  return Array.from({ length: below(5 * variables) }, clause);
}

/** Near the threshold, where about half are satisfiable, and small enough for brute force. */
export function thresholdFormula(seed) {
  const [variables, width, ratio] = [
    [14, 3, 4.6],
    [12, 4, 10.4],
    [10, 5, 22],
  ][seed % 3];
  return randomFormula(seed, variables, Math.round(variables * ratio), width);
}
