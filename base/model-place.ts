/** Where a model, in ascending order of variables, has this literal's variable. -1 if it lacks it. */
export function placeOf(model: Int32Array, literal: number): number {
  const variable = Math.abs(literal);
  let [low, high] = [0, Math.min(model.length, variable)];
  if (Math.abs(model[high - 1]) === variable) return high - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (Math.abs(model[middle]) < variable) low = middle + 1;
    else high = middle;
  }
  return Math.abs(model[low]) === variable ? low : -1;
}
