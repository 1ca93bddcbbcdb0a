// Turns whatever went wrong into one line on standard error.

import { AuditFailure, isOwnFault } from "../app/audit.js";
import { adviseRelaxed, FormatError, UserError } from "../base/errors.js";
import { OptionError } from "../base/options.js";
import { Refusal } from "../checker/kernel/refusal.js";
import { saveAsNew } from "../io/node/new-file.js";
import { flagOf } from "./flags.js";
import { printDiagnostic } from "./terminal.js";

/** How V8 words its refusals to allocate. */
const OUT_OF_MEMORY = /allocation failed|invalid (typed )?array length|invalid string length|maximum size/i;

export function printFailure(error: unknown): void {
  printDiagnostic("error", describe(error));
}

/**
 * Sets the exit status to what a command returns. A failure is printed, and gets the status `failed`, or `refused` if
 * qedsat's own work has failed a check.
 */
export async function exitWith(
  work: Promise<number>,
  { failed, refused = failed }: { readonly failed: number; readonly refused?: number },
): Promise<void> {
  try {
    process.exitCode = await work;
  } catch (error) {
    printFailure(error);
    process.exitCode = isOwnFault(error) ? refused : failed;
  }
}

function describe(error: unknown): string {
  if (error instanceof OptionError) return error.describe(flagOf);
  if (error instanceof AuditFailure)
    return `qedsat broke a definition, please report it: ${error.message}; ${save(error)}`;
  if (error instanceof Refusal)
    return `the checker refused qedsat's own work, please report it: ${error.message}`;
  if (error instanceof FormatError && error.isReadableIfRelaxed)
    return adviseRelaxed(error.problem, "--relaxed");
  if (error instanceof UserError) return error.message;
  if (error instanceof RangeError && OUT_OF_MEMORY.test(error.message)) return "out of memory";
  return `internal fault, please report it: ${error}`;
}

function save({ evidence }: AuditFailure): string {
  try {
    return `the trail is in ${saveAsNew(".", "qedsat-breach", ".json", `${JSON.stringify(evidence)}\n`)}`;
  } catch (error) {
    return describe(error);
  }
}
