/** A new typed array that holds the parts one after another. */
export function concat<List extends Uint8Array | Int32Array>(
  Type: new (length: number) => List,
  parts: readonly ArrayLike<number>[],
): List {
  const whole = new Type(parts.reduce((length, part) => length + part.length, 0));
  for (let index = 0, at = 0; index < parts.length; at += parts[index++].length) whole.set(parts[index], at);
  return whole;
}
