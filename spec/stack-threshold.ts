// Algorithm 1 of Nadel and Ryvchin.

export const INITIAL_THRESHOLD = 95;

/** The threshold after an interval in which clauses of these lengths were learned. */
export function adjustThreshold(threshold: number, lengths: readonly number[]): number {
  const meanOf = (values: readonly number[]): number =>
    values.reduce((sum, value) => sum + value, 0) / values.length;
  const mean = meanOf(lengths);
  const deviation = Math.sqrt(meanOf(lengths.map((length) => (length - mean) ** 2)));
  const center = mean + 0.5 * deviation;
  const upperLimit = mean + deviation;
  let x = threshold;
  if (x >= center) x -= 5;
  if (x < center) x += 5;
  if (x > upperLimit) x = upperLimit;
  if (x < 5) x = 5;
  return x;
}
