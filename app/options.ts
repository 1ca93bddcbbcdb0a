// Validates the objects of options that the library's functions take.

import * as z from "zod/mini";
import { ArgumentError } from "../base/errors.js";
import { kindOf, shown } from "../base/shown.js";
import { FORMAT_NAMES } from "../proof/formats.js";
import { OptionError, oneOf, parseOption } from "../solver/host/schema.js";
import { OPTION_DECLARATIONS } from "../solver/options.js";

export type Shape = Readonly<Record<string, z.ZodMiniType>>;

const having = (method: string, kind: string): z.ZodMiniType =>
  z.custom((value) => typeof Object(value)[method] === "function", { error: `must be ${kind}` });

/** A number that is 0 or more, or Infinity. */
function limit(kind: typeof z.number | typeof z.int, what: string): z.ZodMiniType {
  const error = `must be ${what}, 0 or more`;
  return z.union([kind({ error }).check(z.minimum(0, { error })), z.literal(Infinity)], { error });
}

export const SWITCH = z.boolean({ error: "must be true or false" });
export const TEXT = z.string({ error: "must be a string" });
export const CALLBACK = having("call", "a function");
const FORMAT = oneOf(FORMAT_NAMES);
/** For a key that is validated where it is used. */
export const LATER = z.unknown();

const LIMITS: Shape = {
  signal: having("throwIfAborted", "an AbortSignal"),
  timeLimit: limit(z.number, "a number of seconds"),
  onProgress: CALLBACK,
};
const ENGINE: Shape = { engine: oneOf(["wasm", "js"]), onNotice: CALLBACK };

export const SEARCH: Shape = {
  ...ENGINE,
  ...Object.fromEntries(OPTION_DECLARATIONS.map(([name]) => [name, LATER])),
  preset: LATER,
  check: SWITCH,
  audit: SWITCH,
};
export const SEARCH_LIMITS: Shape = { ...LIMITS, conflictLimit: limit(z.int, "a whole number") };
export const QUERY: Shape = { ...SEARCH_LIMITS, assumptions: LATER, phases: LATER };
export const CALL: Shape = { ...QUERY, clauseCore: SWITCH, minimal: SWITCH };
export const PROOF: Shape = { proof: FORMAT, binary: SWITCH };
export const PROOF_STREAM: Shape = {
  proofStream: having("getWriter", "a WritableStream").check(
    z.refine((stream) => !Object(stream).locked, { error: "is locked: something else writes to it" }),
  ),
};
export const CERTIFICATE: Shape = { format: FORMAT, binary: SWITCH };
export const DIMACS: Shape = { strict: SWITCH, relaxed: SWITCH, onWarning: CALLBACK };
export const READING: Shape = { ...DIMACS, flat: SWITCH };
export const CHECK: Shape = {
  ...LIMITS,
  ...ENGINE,
  ...CERTIFICATE,
  encoding: oneOf(["text", "binary"]),
  everyStep: SWITCH,
  rupOnly: SWITCH,
  deletions: oneOf(["operational", "specified"]),
  clauseCore: SWITCH,
  trimmed: FORMAT,
};

/** Each key must be in one of the shapes, so that a misspelt one is not passed over. */
export function validate(options: unknown, ...shapes: Shape[]): void {
  // A signal or a set of assumptions has no keys, and would pass for no options.
  if (kindOf(options) !== "Object")
    throw new ArgumentError(`the options must be an object, not ${shown(options)}`);
  // Inherited keys would be neither validated nor copied. Each realm has its own Object.prototype.
  if (Object.getPrototypeOf(Object.getPrototypeOf(options) ?? Object.prototype) !== null)
    throw new ArgumentError("the options must be a plain object, which inherits none of them");
  for (const [name, value] of Object.entries(options as object)) {
    const shape = shapes.find((candidate) => Object.hasOwn(candidate, name));
    if (!shape) throw new OptionError(name, "is not an option of this call");
    if (value !== undefined) parseOption(name, shape[name], value);
  }
}
