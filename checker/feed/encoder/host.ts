// Starts an encoder, a skimmer or a transcriber of the wanted build. They give no notice where the plain build
// takes over, since the engine or the elaborator gives one.

import { LratSkimmer } from "../../../proof/steps/lrat-skimmer.js";
import { LratTranscriber } from "../../../proof/steps/lrat-transcriber.js";
import { ENCODER } from "../../../wasm/encoder.generated.js";
import type { Handle } from "../../../wasm/handle.js";
import { start } from "../../../wasm/handle.js";
import type { Build } from "../../../wasm/load.js";
import { SKIMMER } from "../../../wasm/skimmer.generated.js";
import { TRANSCRIBER } from "../../../wasm/transcriber.generated.js";
import { StepEncoder } from "./encoder.js";

export type EncoderHandle = Handle<StepEncoder>;

export interface Skimmed {
  readonly bytes: number;
  readonly lines: number;
  /** Valid until the next call. */
  readonly log: Int32Array;
}

export type Skim = (bytes: Uint8Array, isText: boolean, firstPlace: number) => Skimmed;

/** The log's steps must be whole. The bytes are valid until the next call. */
export type Transcribe = (log: Int32Array) => Uint8Array;

export const startEncoder = (wanted: Build, inputClauses: number): EncoderHandle =>
  start(wanted, { js: StepEncoder, wasm: ENCODER }, [inputClauses]);

export function startSkimmer(wanted: Build, isSr = false): Skim {
  const skimmer = start(wanted, { js: LratSkimmer, wasm: SKIMMER }, [isSr]);
  return (input, isText, firstPlace) => {
    skimmer.inbox(input.length).set(input);
    const bytes = skimmer.skim(input.length, isText, firstPlace);
    return { bytes, lines: skimmer.skimmedLines(), log: skimmer.skimmedLog() };
  };
}

export function startTranscriber(wanted: Build, isBinary: boolean, inputClauses: number): Transcribe {
  const transcriber = start(wanted, { js: LratTranscriber, wasm: TRANSCRIBER }, [isBinary, inputClauses]);
  return (log) => {
    transcriber.inbox(log.length).set(log);
    return transcriber.transcribe();
  };
}
