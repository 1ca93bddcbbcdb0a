// The files that outside checkers get in place of the user's.

import { FormatError } from "../../base/errors.js";
import type { Trait } from "../../checker/file/transcript.js";
import { Transcript } from "../../checker/file/transcript.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import { readInput } from "../../io/node/input.js";
import { writeChunks } from "../../io/node/outputs.js";
import type { ProofFormat } from "../../proof/formats.js";

export interface ProofCopy {
  readonly path: string;
  readonly isBinary: boolean;
  readonly traits: ReadonlySet<Trait>;
}

/** Copies a file, unpacked. Of a damaged archive, it copies the part before the damage, and returns the error. */
export function copyBytes(from: string, to: string, signal: AbortSignal): Promise<FormatError | undefined> {
  return writeChunks(to, readInput(from, signal), signal).then(() => undefined, unlessMalformed);
}

function unlessMalformed(error: unknown): FormatError {
  if (error instanceof FormatError) return error;
  throw error;
}

/** Rewrites the proof's steps in binary. One that is malformed before its refutation is copied byte for byte. */
export async function copyProof(
  formula: SealedFormula,
  proof: ProofFormat & { readonly path: string; readonly isVerified: boolean },
  path: string,
  signal: AbortSignal,
): Promise<ProofCopy> {
  const transcript = new Transcript(formula.copy(), proof);
  let isWellFormed = false;
  async function* steps(): AsyncGenerator<Uint8Array> {
    try {
      for await (const bytes of readInput(proof.path, signal)) {
        transcript.push(bytes);
        if (transcript.isComplete) break;
        yield transcript.take();
      }
      transcript.push();
      isWellFormed = true;
    } catch (error) {
      unlessMalformed(error);
    }
    yield transcript.take();
  }
  await writeChunks(path, steps(), signal);
  const isCopied = isWellFormed || transcript.isComplete || proof.isVerified;
  if (!isCopied) await copyBytes(proof.path, path, signal);
  return { path, isBinary: isCopied || proof.encoding === "binary", traits: transcript.traits };
}
