// The options of the jobs on files, and the settings that they come to.

import { ArgumentError } from "../../base/errors.js";
import type { OptionsOf } from "../../base/options.js";
import { TEXT, wholeNumber } from "../../base/options.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import { startKernelThread } from "../../checker/node/threads.js";
import type { SplitSettings } from "../../parallel/settings.js";
import { checkSplitting, MAX_JOBS, SPLIT } from "../../parallel/settings.js";
import type { FormatName, ProofFormat } from "../../proof/formats.js";
import { DEFAULT_FORMAT, FORMATS, formatOfPath, isSr } from "../../proof/formats.js";
import { breaksSymmetry } from "../../solver/run/settings.js";
import type { DimacsOptions, SolverOptions } from "../options.js";
import { DIMACS, improvementRules, PROOF, SEARCH, SEARCH_LIMITS } from "../options.js";
import type { SolveSettings } from "../session.js";
import { callSettings, encodingOf, solveSettings, throttled } from "../settings.js";

const PROOF_FILE = {
  /** Where the proof is written as it is made. Unless `proof` says otherwise, its ending names its format, or else it is DRAT. */
  proofPath: TEXT,
  /** Where the CNF is written that the proof is about: the file's clauses, and those that stand for its XOR lines. */
  encodedPath: TEXT,
};

export const SOLVE_FILE = [SEARCH, SEARCH_LIMITS, DIMACS, PROOF, SPLIT, PROOF_FILE];
export type SolveFileOptions = OptionsOf<
  typeof SEARCH & typeof SEARCH_LIMITS & typeof DIMACS & typeof PROOF & typeof SPLIT & typeof PROOF_FILE
>;

const OPTIMIZING = {
  /** With more than one thread, the first raises the bound and the others look for better models. */
  jobs: wholeNumber(1, MAX_JOBS),
  /** Where the proof of an optimum, or of there being no model, is written. Its ending names its format. */
  proofPath: TEXT,
  /** Where the CNF is written that this proof refutes. */
  encodedPath: TEXT,
};

export const OPTIMIZE_FILE = [SEARCH, SEARCH_LIMITS, DIMACS, improvementRules<number>(), OPTIMIZING];
export type OptimizeFileOptions = OptionsOf<
  typeof SEARCH &
    typeof SEARCH_LIMITS &
    typeof DIMACS &
    ReturnType<typeof improvementRules<number>> &
    typeof OPTIMIZING
>;

export const CHECK_FILE = {
  /** How many threads share all the work. By default there are up to four, but one finds the hints for DRAT. */
  jobs: wholeNumber(1, MAX_JOBS),
};

export type FileSettings = SolveSettings &
  SplitSettings &
  DimacsOptions & {
    readonly proofFile?: (ProofFormat & { readonly path: string }) | undefined;
    /** Where to log the trail of each conflict. */
    readonly trailsPath?: string | undefined;
    /** With this, the formula is only simplified, and what is left is written here. */
    readonly simplifiedPath?: string | undefined;
    readonly encodedPath?: string | undefined;
    /** The file that `onStart` opens, once nothing can refuse the run any more. */
    readonly resultPath?: string | undefined;
    /** With `hasQueries`, these are the clauses before the first `a` line. */
    readonly onFormula?: (formula: SealedFormula, hasQueries?: boolean) => void;
  };

/** Once the calls have been long, their checker moves to a second thread. */
export const threadedSettings = (given: SolverOptions, format?: FormatName): SolveSettings => ({
  ...solveSettings(given, format),
  startKernelThread,
});

export function fileSettings(given: SolveFileOptions, signal: AbortSignal): FileSettings {
  const { proofPath: path, proof, onCubes, onProgress, ...others } = given;
  const proofFile = path === undefined ? undefined : proofFileAt(path, given);
  const search = {
    ...threadedSettings(given, proofFile?.format),
    ...callSettings({ ...others, onProgress }, signal),
  };
  checkSplitting(given);
  if (path === undefined && proof) throw new ArgumentError("proof has no effect without proofPath");
  return { ...others, ...search, onCubes: throttled(onCubes), proofFile, signal };
}

function proofFileAt(path: string, given: SolveFileOptions): FileSettings["proofFile"] {
  const format = given.proof ?? formatOfPath(path) ?? DEFAULT_FORMAT;
  const { binary = path !== "-" || FORMATS[format].pipedAs === "binary" } = given;
  return { path, format, encoding: encodingOf(binary) };
}

/** For a run that its proof's format keeps from breaking symmetry. */
export function whyNoSymmetry({ options, proofFile }: FileSettings): string | undefined {
  if (!proofFile || isSr(proofFile) || !breaksSymmetry({ ...options, rat: true }, undefined))
    return undefined;
  return `${proofFile.format.toUpperCase()} cannot hold symmetry breaking; a .dsr or .lsr proof would allow it`;
}
