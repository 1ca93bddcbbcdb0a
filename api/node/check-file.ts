// Checks a proof file or a solution file against a formula.

import { LratKernel } from "../../checker/kernel/lrat.js";
import { checkModel } from "../../checker/kernel/model.js";
import { Refusal } from "../../checker/kernel/refusal.js";
import { LratStream } from "../../checker/lrat-stream.js";
import type { ProofFormat } from "../../proof/detect.js";
import { DETECTION_BYTES, detectProofFormat } from "../../proof/detect.js";
import { FormatError, UserError } from "../../proof/errors.js";
import type { Formula } from "../../proof/formula.js";
import { SolutionReader } from "../../proof/solution.js";
import { runInTurns } from "../task.js";
import { inputName, readInput } from "./input.js";
import { eventLoopTurn } from "./turn.js";

export interface Rejection {
  /** One line: the file, the place in it and the cause. */
  readonly message: string;
  readonly step?: number | undefined;
  readonly hint?: number | undefined;
}

export type Verdict = Partial<ProofFormat> &
  (
    | { readonly status: "verified"; readonly checkedLemmas?: number; readonly absentDeletions?: number }
    | { readonly status: "not verified"; readonly refusal: Rejection }
  );

export async function checkProofFile(formula: Formula, path: string, signal: AbortSignal): Promise<Verdict> {
  const name = inputName(path);
  const chunks = readInput(path, signal);
  let format: ProofFormat | undefined;
  let stream: LratStream | undefined;
  try {
    const prefix = await readPrefix(chunks);
    format = formatOf(prefix, name);
    const kernel = await runInTurns(LratKernel.load(formula), eventLoopTurn, signal);
    stream = new LratStream(kernel, format.encoding);
    stream.push(prefix);
    while (!stream.isComplete) {
      const chunk = await chunks.next();
      if (chunk.done) break;
      stream.push(chunk.value);
    }
    const { checkedLemmas } = stream.finish();
    return { status: "verified", ...format, checkedLemmas, absentDeletions: stream.absentDeletions };
  } catch (error) {
    const place = stream && `${name} (read as ${format?.encoding} LRAT), ${stream.place()}`;
    return { status: "not verified", ...format, refusal: rejection(error, place ?? name) };
  } finally {
    await chunks.return(undefined);
  }
}

export async function checkSolutionFile(
  formula: Formula,
  path: string,
  signal: AbortSignal,
): Promise<Verdict> {
  const name = inputName(path);
  try {
    const reader = new SolutionReader(name);
    for await (const chunk of readInput(path, signal)) reader.push(chunk);
    await runInTurns(checkModel(formula, reader.finish()), eventLoopTurn, signal);
    return { status: "verified" };
  } catch (error) {
    return { status: "not verified", refusal: rejection(error, name) };
  }
}

async function readPrefix(chunks: AsyncIterator<Uint8Array>): Promise<Uint8Array> {
  const read: Uint8Array[] = [];
  for (let length = 0; length < DETECTION_BYTES; ) {
    const chunk = await chunks.next();
    if (chunk.done) break;
    read.push(Uint8Array.from(chunk.value));
    length += chunk.value.length;
  }
  return Buffer.concat(read);
}

function formatOf(prefix: Uint8Array, name: string): ProofFormat {
  if (prefix.length === 0) return { format: "lrat", encoding: "text" };
  const format = detectProofFormat(prefix, prefix.length < DETECTION_BYTES, name);
  if (format.format === "lrat") return format;
  throw new UserError(`${name} looks like a DRAT proof, and check reads only LRAT: solve with --lrat`);
}

/** A file that cannot be read gets no verdict, so such errors pass through. */
function rejection(error: unknown, place: string): Rejection {
  if (error instanceof FormatError) return { message: error.message };
  if (error instanceof Refusal)
    return { message: `${place}: ${error.message}`, step: error.step, hint: error.hint };
  throw error;
}
