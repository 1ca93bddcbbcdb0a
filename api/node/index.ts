// What the command line is built on.

export { Refusal } from "../../checker/kernel/refusal.js";
export { UserError } from "../../proof/errors.js";
export type { Formula } from "../../proof/formula.js";
export { printable } from "../../proof/printable.js";
export type { EngineName } from "../../solver/host/handle.js";
export { OptionError, parseOptions } from "../../solver/host/schema.js";
export type { OptionDeclaration } from "../../solver/options.js";
export { OPTION_DECLARATIONS } from "../../solver/options.js";
export { PRESET_NAMES } from "../../solver/presets.js";
export { BrokenInvariant } from "../../wasm/target.js";
export type { Answer } from "../answer.js";
export { Breach } from "../audit.js";
export { Deadline, TIME_LIMIT } from "../deadline.js";
export type { RunStatistics } from "../statistics.js";
export { isAbort } from "../task.js";
export type { CheckProgress, ModelVerdict, ProofVerdict } from "../verdict.js";
export { formatName } from "../verdict.js";
export type { CheckFileSettings } from "./check-file.js";
export { checkProofAt, checkSolutionFile } from "./check-file.js";
export type { CubeProgress } from "./cubes/settings.js";
export { CUBE_CONFLICTS, isSplit, MAX_JOBS, REDIS_TIMEOUT } from "./cubes/settings.js";
export { fileError } from "./file-errors.js";
export { readFormula } from "./formula-file.js";
export { saveAsNew } from "./new-file.js";
export { checkOutputs, writeOutputs } from "./outputs.js";
export { isStandardOutput } from "./proof-path.js";
export { answerFile } from "./solve-file.js";
