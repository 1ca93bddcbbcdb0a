import { quoted } from "./printable.js";

/** Such as "Object", "Promise" or "Int32Array", whichever realm made the value. */
export const kindOf = (value: unknown): string =>
  Object.prototype.toString.call(value).slice("[object ".length, -1);

/** How a message names a value that was not wanted. */
export function shown(value: unknown): string {
  if (typeof value === "string") return `the string ${quoted(value.slice(0, 20))}`;
  if (typeof value === "bigint") return `the BigInt ${value}`;
  if (typeof value === "function" || typeof value === "symbol") return `a ${typeof value}`;
  if (typeof value !== "object" || value === null) return String(value);
  const kind = kindOf(value).replace(/^(Object|Array)$/, (name) => name.toLowerCase());
  return `${/^[aeio]/i.test(kind) ? "an" : "a"} ${kind}`;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
