import { quoted } from "../../proof/printable.js";

/** How a message names a value that was not wanted. */
export function shown(value: unknown): string {
  if (typeof value === "string") return `the string ${quoted(value.slice(0, 20))}`;
  if (typeof value === "bigint") return `the BigInt ${value}`;
  if (typeof value === "function" || typeof value === "symbol") return `a ${typeof value}`;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return "an array";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
