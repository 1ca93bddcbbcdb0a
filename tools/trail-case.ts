// The trail file: a trail with a conflict or a deduced clause, or an array of such.

import * as z from "zod/mini";
import { FormatError } from "../base/errors.js";
import { isLiteral, MAX_VARIABLE } from "../proof/limits.js";
import type { Clause, Entry } from "../spec/trail.js";
import { InvalidTrail, Trail } from "../spec/trail.js";

/** It has either a `conflict` or a `clause`. */
export interface TrailCase {
  readonly trail: readonly Entry[];
  readonly conflict?: Clause | undefined;
  readonly clause?: Clause | undefined;
  /** What some solver made of it. */
  readonly learned?: Clause | undefined;
}

export const premiseOf = ({ conflict, clause }: TrailCase): Clause => conflict ?? clause ?? [];

const LITERAL_RULE = `must be a whole number other than 0, from -${MAX_VARIABLE} to ${MAX_VARIABLE}`;
const literal = z.custom<number>(isLiteral, { error: LITERAL_RULE });
export const clauseSchema = z.array(literal, { error: "must be an array of literals" });
// Other languages write a missing value as null.
const optionalClause = z.nullish(clauseSchema);
const entrySchema = z.looseObject(
  { literal, reason: optionalClause },
  { error: 'must be an object with a "literal"' },
);
const caseSchema = z.looseObject(
  {
    trail: z.array(entrySchema, { error: "must be an array of entries" }),
    conflict: optionalClause,
    clause: optionalClause,
    learned: optionalClause,
  },
  { error: 'must be an object with a "trail"' },
);

/** Counts from 1, as in: entry 3, "reason", item 2. */
function describePath(path: readonly PropertyKey[]): string {
  const isEntry = path[0] === "trail" && path.length > 1;
  const steps = path.map((step) => (typeof step === "number" ? `item ${step + 1}` : `"${String(step)}"`));
  return (isEntry ? [steps[1].replace("item", "entry"), ...steps.slice(2)] : steps).join(", ") || "it";
}

function parseShape(json: unknown, place: string): ReturnType<typeof caseSchema.safeParse> {
  try {
    return caseSchema.safeParse(json);
  } catch {
    // zod overflows the stack in listing some hundred thousand faults.
    throw new FormatError(`${place}: very many of its literals or entries are malformed`);
  }
}

/** Throws a FormatError that starts with `place`. A misspelt key would change the meaning, so it gets a warning. */
export function parseTrailCase(json: unknown, place: string, onWarning: (text: string) => void): TrailCase {
  const parsed = parseShape(json, place);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new FormatError(`${place}: ${describePath(path)} ${message}`);
  }
  const { trail, conflict, clause, learned, ...others } = parsed.data;
  const entryKeys = trail.flatMap(Object.keys).filter((key) => !Object.hasOwn(entrySchema.shape, key));
  for (const key of new Set([...Object.keys(others), ...entryKeys]))
    onWarning(`${place}: the key "${key}" is ignored`);

  const trailCase = {
    trail: trail.map((entry) => ({ literal: entry.literal, reason: entry.reason ?? undefined })),
    conflict: conflict ?? undefined,
    clause: clause ?? undefined,
    learned: learned ?? undefined,
  };
  const fault = faultIn(trailCase);
  if (fault) throw new FormatError(`${place}: ${fault}`);
  return trailCase;
}

function faultIn(trailCase: TrailCase): string | undefined {
  if (!trailCase.conflict === !trailCase.clause) return 'it must have either a "conflict" or a "clause"';
  try {
    const trail = new Trail(trailCase.trail);
    const open = premiseOf(trailCase).find((other) => !trail.isFalse(other));
    const key = trailCase.conflict ? "conflict" : "clause";
    return open === undefined ? undefined : `"${key}" holds ${open}, which the trail does not make false`;
  } catch (error) {
    if (error instanceof InvalidTrail) return error.message;
    throw error;
  }
}
