// Tells a formula from a proof, by the file's first bytes and then by its name. It is only a guess at the
// box that was meant: the library's readers decide what the file holds.

import type { Role } from "./messages.js";
import { bytesOf, chunksOf } from "./read.js";

const OPENING_BYTES = 1 << 16;

const HEADER = /^[ \t]*p\s+\w*cnf\s/im;
/** A deletion, the two lists of an LRAT step, or the empty clause. */
const TEXT_STEP = /^(\d+ )?d |^\d+ (-?[1-9]\d* )*0 (-?[1-9]\d* )+0\s*$|^0\s*$/m;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are the marks of binary DSR and LSR
const BINARY_STEP = /^[ad\x01-\x04][^\0]*\0/;
const PROOF_EXTENSION = /\.(drat|drup|lrat|frat|[dl]?[ps]r|pbp)(\.(gz|xz|lzma|bz2))?$/i;
const FORMULA_EXTENSION = /\.(cnf|dimacs)(\.(gz|xz|lzma|bz2))?$/i;

export const isNamedAsProof = (file: File): boolean => PROOF_EXTENSION.test(file.name);

export const hasHeader = async (file: File): Promise<boolean> => HEADER.test(await openingOf(file));

/**
 * Gives each file a box, or returns undefined if there is no telling. `fallback` takes a single file
 * that shows no sign of either role.
 */
export async function sortFiles(
  files: File[],
  fallback: Role,
): Promise<Partial<Record<Role, File>> | undefined> {
  if (files.length > 2) return undefined;
  const [first, second] = await Promise.all(files.map(roleOf));
  if (files.length === 1) return { [first ?? fallback]: files[0] };
  if (first === second) return undefined;
  const [formula, proof] = first === "formula" || second === "proof" ? files : files.toReversed();
  return { formula, proof };
}

async function roleOf(file: File): Promise<Role | undefined> {
  const opening = await openingOf(file);
  if (HEADER.test(opening)) return "formula";
  if (TEXT_STEP.test(opening) || BINARY_STEP.test(opening)) return "proof";
  if (FORMULA_EXTENSION.test(file.name)) return "formula";
  return isNamedAsProof(file) || /proof/i.test(file.name) ? "proof" : undefined;
}

async function openingOf(file: File): Promise<string> {
  try {
    const bytes = await bytesOf(chunksOf(file, "formula"), OPENING_BYTES);
    return new TextDecoder().decode(bytes.subarray(0, OPENING_BYTES));
  } catch {
    // The name still tells something, and the job that reads the file will report the fault.
    return "";
  }
}
