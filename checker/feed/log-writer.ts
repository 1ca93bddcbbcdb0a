// Turns accepted steps into the bytes of a proof.

import type { ProofFormat } from "../../proof/formats.js";
import { hasHints, isSr } from "../../proof/formats.js";
import { ProofWriter } from "../../proof/steps/proof-writer.js";
import type { Build } from "../../wasm/load.js";
import type { Transcribe } from "./encoder/host.js";
import { startTranscriber } from "./encoder/host.js";

export function logWriter(format: ProofFormat, inputs: number, build: Build): Transcribe {
  if (hasHints(format) && !isSr(format)) return startTranscriber(build, format.encoding === "binary", inputs);
  const writer = new ProofWriter(format, inputs);
  return (log) => writer.encode(log);
}
