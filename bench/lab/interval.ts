// The geometric mean of ratios, with a confidence interval from Student's t over their logarithms.

import { sum } from "../common/figures.js";

export interface Estimate {
  readonly mean: number;
  /** Missing for a single ratio, which says nothing of the spread. */
  readonly interval?: readonly [low: number, high: number];
}

const CONFIDENCE = 0.95;

export const geometricMean = (values: readonly number[]) =>
  Math.exp(sum(values.map(Math.log)) / values.length);

export function estimate(ratios: readonly number[]): Estimate {
  const mean = geometricMean(ratios);
  const degrees = ratios.length - 1;
  if (degrees < 1) return { mean };
  const variance = sum(ratios.map((ratio) => Math.log(ratio / mean) ** 2)) / degrees;
  const factor = Math.exp(criticalT(degrees) * Math.sqrt(variance / ratios.length));
  return { mean, interval: [mean / factor, mean * factor] };
}

/** The t that |T| stays below with the chosen confidence. The search is over an angle, which is bounded. */
export function criticalT(degrees: number): number {
  let [low, high] = [0, Math.PI / 2];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (centralProbability(middle, degrees) < CONFIDENCE) low = middle;
    else high = middle;
  }
  return Math.sqrt(degrees) * Math.tan(low);
}

/** P(|T| < √degrees · tan(angle)). For whole degrees of freedom this is a finite series. */
function centralProbability(angle: number, degrees: number): number {
  const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
  const isOdd = degrees % 2 === 1;
  let total = isOdd ? angle : 0;
  let term = isOdd ? sine * cosine : sine;
  for (let power = degrees % 2; power <= degrees - 2; power += 2) {
    total += term;
    term *= (cosine ** 2 * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 * total) / Math.PI : total;
}
