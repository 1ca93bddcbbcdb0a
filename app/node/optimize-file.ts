// Optimizes a WCNF or OPB file. The command and `optimizeFile` both come here.

import { isAbort, runInTurns } from "../../base/task.js";
import { Refusal, SealedFormula } from "../../checker/kernel/index.js";
import type { MaxSat, PseudoBoolean } from "../../checker/kernel/readers/index.js";
import { MarkedText, OpbReader, WcnfReader } from "../../checker/kernel/readers/index.js";
import { inputName, readInput } from "../../io/node/input.js";
import { usableMemory } from "../../io/node/memory.js";
import { checkOutputs, writeOutputs } from "../../io/node/outputs.js";
import type { FormatName } from "../../proof/formats.js";
import { DEFAULT_FORMAT, FORMATS, formatOfPath } from "../../proof/formats.js";
import { stoppedEarly, stopReason } from "../call.js";
import { certificateOf } from "../certificate.js";
import { optimize } from "../optimize.js";
import type { MinimizeOptions } from "../options.js";
import type { EncodedProblem } from "../problem.js";
import { encodeMaxSat, encodePseudoBoolean } from "../problem.js";
import type { KeptProof } from "../session.js";
import type { Cost, Improvement, Optimum } from "../types.js";
import { ModelWorkers } from "./model-threads.js";
import type { OptimizeFileOptions } from "./settings.js";
import { threadedSettings } from "./settings.js";

/** What a run needs for each literal of the file, roughly. */
const BYTES_PER_LITERAL = 256;
const OPENING_LENGTH = 64;
/** WCNF opens with `c`, `p`, `h`, or a weight and another number. */
const OPB_OPENING = /^\s*(\*|min:|max:|soft:|[+-]|\d+\s*~?x)/;

/** What a printer needs to know of the file. */
export interface ProblemKind {
  readonly format: "wcnf" | "opb";
  readonly hasObjective: boolean;
}

async function readProblem(
  path: string,
  options: OptimizeFileOptions,
  signal: AbortSignal,
): Promise<MaxSat | PseudoBoolean> {
  const { strict, relaxed, onWarning } = options;
  const settings = [
    { strict, relaxed, onWarning, name: inputName(path) },
    usableMemory() / BYTES_PER_LITERAL,
  ] as const;
  const opening = new MarkedText();
  const held: Uint8Array[] = [];
  let text = "";
  let reader: WcnfReader | OpbReader | undefined;
  const readerFor = (): WcnfReader | OpbReader =>
    OPB_OPENING.test(text) ? new OpbReader(...settings) : new WcnfReader(...settings);
  for await (const chunk of readInput(path, signal)) {
    held.push(chunk);
    // A pipe may deliver less at first than it takes to tell the two formats apart.
    if (!reader) text = (text + new TextDecoder().decode(opening.decode(chunk))).trimStart();
    if (!reader && text.length < OPENING_LENGTH) continue;
    reader ??= readerFor();
    for (const bytes of held.splice(0)) reader.push(bytes);
  }
  reader ??= readerFor();
  for (const bytes of held) reader.push(bytes);
  return reader.finish();
}

/** Its models have a literal for each variable of the file, and its costs are those of the file. */
export async function optimumOfFile(
  path: string,
  options: OptimizeFileOptions,
  signal: AbortSignal,
  onRead?: (kind: ProblemKind) => void,
): Promise<Optimum> {
  const { proofPath, encodedPath, conflictLimit, onProgress, onBound, onModel, jobs = 1 } = options;
  const outputs = [
    ...(proofPath === undefined ? [] : [{ kind: "proof", path: proofPath } as const]),
    ...(encodedPath === undefined ? [] : [{ kind: "encoded formula", path: encodedPath } as const]),
  ];
  const format = (proofPath !== undefined && formatOfPath(proofPath)) || DEFAULT_FORMAT;
  const settings = threadedSettings({ ...options, keepProofs: outputs.length > 0 }, format);
  await checkOutputs(outputs, [path]);
  let problem: EncodedProblem;
  let hasObjective: boolean;
  try {
    const given = await readProblem(path, options, signal);
    hasObjective = "hard" in given || given.objective !== undefined;
    onRead?.({ format: "hard" in given ? "wcnf" : "opb", hasObjective });
    problem = await runInTurns("hard" in given ? encodeMaxSat(given) : encodePseudoBoolean(given), signal);
  } catch (error) {
    if (!isAbort(error, signal)) throw error;
    return stoppedEarly({}, signal);
  }

  let best: Improvement | undefined;
  function takeModel({ model: literals, lowerBound }: Improvement): void {
    const model = Array.from({ length: problem.variables }, (_, index) => -index - 1);
    for (const literal of literals) if (literal > 0 && literal <= model.length) model[literal - 1] = literal;
    const cost = problem.costOf((literal) => model[Math.abs(literal) - 1] === literal);
    if (best && cost >= best.cost) return;
    best = { cost, model, lowerBound };
    onModel?.(best);
  }
  const formula = SealedFormula.empty().with(problem.words);
  const threads = jobs > 1 ? new ModelWorkers(jobs - 1, problem, settings) : undefined;
  const call = { signal, conflictLimit, onProgress, onBound, onModel: takeModel } as MinimizeOptions<Cost>;
  const { result, keptProof } = await optimize(formula, problem.objective, settings, call, {
    stated: problem.stated,
    count: problem.count,
    threads,
  }).finally(() => threads?.close());
  const optimum = { ...result, ...(best && { cost: best.cost, model: best.model }) } as Optimum;
  if (optimum.status === "unknown")
    return { ...optimum, ...(optimum.reason === "aborted" && { reason: stopReason(signal) }) };
  if (optimum.status === "optimal" && optimum.cost !== optimum.lowerBound)
    throw new Refusal("the model does not cost what its encoding says");
  if (outputs.length > 0 && (hasObjective || optimum.status === "unsat"))
    await writeCertificate(keptProof(), { proofPath, encodedPath }, format);
  return optimum;
}

async function writeCertificate(
  kept: KeptProof | undefined,
  { proofPath, encodedPath }: Pick<OptimizeFileOptions, "proofPath" | "encodedPath">,
  format: FormatName,
): Promise<void> {
  if (!kept) throw new Error("the run has kept no proof");
  const encoding = proofPath === "-" ? FORMATS[format].pipedAs : "binary";
  const { formula, proof } = certificateOf(kept, { format, encoding });
  await writeOutputs(
    [
      ...(encodedPath === undefined ? [] : [{ path: encodedPath, chunks: formula }]),
      ...(proofPath === undefined ? [] : [{ path: proofPath, chunks: proof }]),
    ],
    undefined,
  );
}
