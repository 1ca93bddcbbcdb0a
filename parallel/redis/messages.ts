// All that travels through Redis, and its validation on arrival. Formulas and fragments go as deflated
// chunks of 32-bit words, none of which may inflate to more than a fragment's size.

import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { deflateRaw, inflateRaw } from "node:zlib";
import * as z from "zod/mini";
import { concat } from "../../base/concat.js";
import { UserError } from "../../base/errors.js";
import { jsonOrUndefined } from "../../base/json.js";
import { isLiteral, MAX_CLAUSES, MAX_LITERALS, MAX_VARIABLE } from "../../checker/kernel/readers/index.js";
import { parseOptions } from "../../solver/host/schema.js";
import { withoutIneffective } from "../../solver/options.js";
import type { RunStatistics } from "../../solver/run/statistics.js";
import { statisticsOf } from "../../solver/run/statistics.js";
import type { Job, Problem, WorkerReport } from "../pool.js";
import { FRAGMENT_WORDS, MAX_INHERITED_WORDS } from "../pool.js";

/** Changes whenever a message does. */
const PROTOCOL = 4;
/** Beside its fragment, a report has room for this much, and for a model. */
const REPORT_BYTES = 1 << 16;
const BYTES_PER_LITERAL = "-2147483647,".length;

const wholeNumber = (min: number, max: number): z.ZodMiniType<number> =>
  z.int().check(z.minimum(min), z.maximum(max));
const COUNT = wholeNumber(0, Number.MAX_SAFE_INTEGER);
const AMOUNT = z.number().check(z.gte(0), z.lte(Number.MAX_SAFE_INTEGER));
const LITERAL = z.custom<number>(isLiteral);
const LITERALS = z.array(LITERAL);
const ENGINE = z.enum(["wasm", "js"]);
const NAME = z.string().check(z.regex(/^[!-~]{1,300}$/));

const numbersFor = (example: object) => Object.fromEntries(Object.keys(example).map((key) => [key, AMOUNT]));

const MANIFEST = z.object({
  protocol: z.literal(PROTOCOL),
  hash: z.string(),
  /** Those of the formula, and then those of the inherited lemmas. */
  words: wholeNumber(0, MAX_LITERALS + MAX_CLAUSES + MAX_INHERITED_WORDS),
  inheritedWords: wholeNumber(0, MAX_INHERITED_WORDS),
  clauseCount: wholeNumber(0, MAX_CLAUSES),
  maxVariable: wholeNumber(0, MAX_VARIABLE),
  options: z.record(z.string(), z.unknown()),
  engine: ENGINE,
  /** The milliseconds of silence that the run rides out. */
  timeout: wholeNumber(1, 2 ** 30),
});

const JOB = z.object({ id: COUNT, cube: LITERALS, budget: z.optional(COUNT) });

const OUTCOME = z.union([
  z.object({ kind: z.literal("model"), model: LITERALS }),
  z.object({ kind: z.literal("refuted"), core: LITERALS, clause: COUNT }),
  z.object({ kind: z.literal("split"), literal: LITERAL }),
]);

const REPORT = z.object({
  sequence: COUNT,
  engine: ENGINE,
  statistics: z.object({
    ...numbersFor(statisticsOf()),
    proofSteps: z.object(numbersFor(statisticsOf().proofSteps)),
  }),
  result: z.optional(z.object({ job: COUNT, outcome: OUTCOME })),
});

export type Manifest = z.infer<typeof MANIFEST>;

function parse<Value>(what: string, schema: z.ZodMiniType<Value>, value: unknown): Value {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const place = parsed.error.issues[0].path.join(".");
  throw new UserError(`${what} is malformed${place && ` at "${place}"`}, or from another version of qedsat`);
}

const pack = (words: Int32Array): Promise<Buffer> => promisify(deflateRaw)(words, { level: 1 });

async function unpack(what: string, chunk: Buffer | null | undefined): Promise<Int32Array<ArrayBuffer>> {
  try {
    const limits = { maxOutputLength: 4 * FRAGMENT_WORDS, chunkSize: 4 * FRAGMENT_WORDS };
    // A copy, since Node's buffers need not be aligned.
    return new Int32Array(new Uint8Array(await promisify(inflateRaw)(chunk ?? "", limits)).buffer);
  } catch {
    throw new UserError(`${what} is damaged or too large`);
  }
}

const hashOf = (literals: Int32Array): string => createHash("sha256").update(literals).digest("hex");

const wordsOf = ({ formula, inherited }: Problem): Int32Array =>
  inherited ? concat(Int32Array, [formula.literals, inherited]) : formula.literals;

export function manifestOf(problem: Problem, timeout: number): Manifest {
  const { formula, options, engine, inherited } = problem;
  const { clauseCount, maxVariable } = formula;
  const words = wordsOf(problem);
  const shape = {
    hash: hashOf(words),
    words: words.length,
    inheritedWords: inherited?.length ?? 0,
    clauseCount,
    maxVariable,
  };
  return { protocol: PROTOCOL, ...shape, options: withoutIneffective(options), engine, timeout };
}

export const parseManifest = (text: string): Manifest =>
  parse("its manifest", MANIFEST, jsonOrUndefined(text));

/** The formula's deflated chunks, each with the index of its first word. */
export async function* chunksOf(problem: Problem): AsyncGenerator<[number, Buffer]> {
  const literals = wordsOf(problem);
  for (let start = 0; start < literals.length; start += FRAGMENT_WORDS)
    yield [start, await pack(literals.subarray(start, start + FRAGMENT_WORDS))];
}

export async function fetchProblem(
  { hash, words, inheritedWords, clauseCount, maxVariable, options, engine }: Manifest,
  chunkAt: (start: number) => Promise<Buffer | null>,
): Promise<Problem> {
  const literals = new Int32Array(words);
  for (let start = 0; start < words; start += FRAGMENT_WORDS)
    literals.set((await unpack("its formula", await chunkAt(start))).subarray(0, words - start), start);
  if (hashOf(literals) !== hash) throw new UserError("its formula does not match its hash");
  const end = words - inheritedWords;
  const formula = {
    literals: literals.subarray(0, end),
    clauseCount,
    maxVariable,
    declaredVariables: maxVariable,
  };
  return {
    formula,
    options: parseOptions(options),
    engine,
    inherited: end < words ? literals.slice(end) : undefined,
  };
}

export const parseJob = (data: unknown): Job => parse("a job", JOB, data);

/** The fields and values of an entry in a stream. */
export async function encodeReport({
  worker,
  fragment,
  ...rest
}: WorkerReport): Promise<(string | Buffer)[]> {
  return ["worker", worker, "report", JSON.stringify(rest), "fragment", await pack(fragment)];
}

/** The worker's name, which can be read even if the rest of the entry is malformed. */
export const senderOf = (entry: readonly Buffer[]): string =>
  NAME.safeParse(entry[1]?.toString()).data ?? "(nameless)";

export async function decodeReport(
  entry: readonly Buffer[],
  { maxVariable }: Manifest,
): Promise<WorkerReport> {
  if (entry[3]?.length > REPORT_BYTES + BYTES_PER_LITERAL * maxVariable)
    throw new UserError("its report is too large");
  const { statistics, ...rest } = parse("its report", REPORT, jsonOrUndefined(String(entry[3])));
  const fragment = await unpack("its fragment", entry[5]);
  return { ...rest, worker: senderOf(entry), statistics: statistics as RunStatistics, fragment };
}
