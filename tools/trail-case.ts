// What a trail file holds: trails with a conflict or a deduced clause, and vivified clauses.

import * as z from "zod/mini";
import { FormatError } from "../base/errors.js";
import { isLiteral, MAX_VARIABLE } from "../checker/kernel/readers/index.js";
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

export interface VivificationCase {
  /** The clauses in force. They may include `clause`. */
  readonly clauses: readonly Clause[];
  readonly clause: Clause;
  /** What some solver made of it. */
  readonly vivified: Clause;
}

export type ParsedCase =
  | { readonly kind: "trail"; readonly given: TrailCase; readonly trail: Trail }
  | { readonly kind: "vivification"; readonly given: VivificationCase };

/** What a solver has logged of an analysis or a vivification that it left early. It holds nothing to judge. */
export interface Unfinished {
  readonly kind: "unfinished";
  readonly of: ParsedCase["kind"];
}

/** The keys that `qedsat_trails.h` has written at each point where it allows a return before a case is whole. */
const UNFINISHED_KEYS = new Map<string, Unfinished["of"]>([
  ["trail", "trail"],
  ["clauses", "vivification"],
  ["clauses,clause", "vivification"],
]);

export function asUnfinished(json: unknown): Unfinished | undefined {
  if (typeof json !== "object" || json === null || Array.isArray(json)) return undefined;
  const of = UNFINISHED_KEYS.get(Object.keys(json).join());
  return of && Object.values(json).every(Array.isArray) ? { kind: "unfinished", of } : undefined;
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

const vivificationSchema = z.looseObject({
  clauses: z.array(clauseSchema, { error: "must be an array of clauses" }),
  clause: clauseSchema,
  vivified: clauseSchema,
});

/** Counts from 1, as in: entry 3, "reason", item 2. */
function describePath(path: readonly PropertyKey[]): string {
  const isEntry = path[0] === "trail" && path.length > 1;
  const steps = path.map((step) => (typeof step === "number" ? `item ${step + 1}` : `"${String(step)}"`));
  return (isEntry ? [steps[1].replace("item", "entry"), ...steps.slice(2)] : steps).join(", ") || "it";
}

function parseShape<Schema extends z.ZodMiniType>(
  schema: Schema,
  json: unknown,
  place: string,
): z.output<Schema> {
  let parsed: z.core.util.SafeParseResult<z.output<Schema>>;
  try {
    parsed = schema.safeParse(json);
  } catch {
    // zod overflows the stack in listing some hundred thousand faults.
    throw new FormatError(`${place}: very many of its literals or entries are malformed`);
  }
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new FormatError(`${place}: ${describePath(path)} ${message}`);
}

const isClause = (value: unknown): boolean => Array.isArray(value) && value.every(isLiteral);

/** Whether it is a trail case as it stands. The schema takes several times as long, which a log would feel. */
function isPlain(json: Record<string, unknown>): boolean {
  const { trail } = json;
  for (const key in json)
    if (key !== "trail" && !(Object.hasOwn(caseSchema.shape, key) && isClause(json[key]))) return false;
  if (!Array.isArray(trail)) return false;
  for (const entry of trail) {
    if (!isLiteral(entry?.literal)) return false;
    for (const key in entry)
      if (key !== "literal" && !(key === "reason" && isClause(entry.reason))) return false;
  }
  return true;
}

function parseTrailShape(json: unknown, place: string, onUnknownKey: (key: string) => void): TrailCase {
  const { trail, conflict, clause, learned, ...others } = parseShape(caseSchema, json, place);
  const entryKeys = trail.flatMap(Object.keys).filter((key) => !Object.hasOwn(entrySchema.shape, key));
  for (const key of new Set([...Object.keys(others), ...entryKeys])) onUnknownKey(key);
  return {
    trail: trail.map((entry) => ({ literal: entry.literal, reason: entry.reason ?? undefined })),
    conflict: conflict ?? undefined,
    clause: clause ?? undefined,
    learned: learned ?? undefined,
  };
}

/** Throws a FormatError that starts with `place`. A misspelt key would change the meaning, so it is reported. */
export function parseCase(json: unknown, place: string, onUnknownKey: (key: string) => void): ParsedCase {
  const record: Record<string, unknown> = Object(json);
  if (!("trail" in record) && ("clauses" in record || "vivified" in record)) {
    const { clauses, clause, vivified, ...others } = parseShape(vivificationSchema, json, place);
    for (const key of Object.keys(others)) onUnknownKey(key);
    return { kind: "vivification", given: { clauses, clause, vivified } };
  }
  const given = isPlain(record) ? (json as TrailCase) : parseTrailShape(json, place, onUnknownKey);
  const refusal = (fault: string): FormatError => new FormatError(`${place}: ${fault}`);
  if (!given.conflict === !given.clause) throw refusal('it must have either a "conflict" or a "clause"');
  try {
    const trail = new Trail(given.trail);
    const open = premiseOf(given).find((other) => !trail.isFalse(other));
    if (open === undefined) return { kind: "trail", given, trail };
    throw refusal(
      `"${given.conflict ? "conflict" : "clause"}" holds ${open}, which the trail does not make false`,
    );
  } catch (error) {
    throw error instanceof InvalidTrail ? refusal(error.message) : error;
  }
}
