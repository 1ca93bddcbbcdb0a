// Starts an encoder, a skimmer or a transcriber of the wanted build, or a plain one if WebAssembly is not available.

import { LratSkimmer } from "../../../proof/steps/lrat-skimmer.js";
import { LratTranscriber } from "../../../proof/steps/lrat-transcriber.js";
import { ENCODER_BASE64 } from "../../../wasm/encoder.generated.js";
import type { Build } from "../../../wasm/load.js";
import { EmbeddedModule, startBuild } from "../../../wasm/load.js";
import { StepEncoder } from "./encoder.js";

export interface EncoderHandle extends Pick<StepEncoder, "encodeInputs" | "encodeSteps" | "encodeLiterals"> {
  /** The first so many words of the inbox. They keep their values, but the view is valid only until the next call. */
  inbox(size: number): Int32Array;
  widen(variable: number): void;
  indices(): number;
  storeWords(): number;
  find(id: number): number;
  findEmpty(): number;
}

export interface Skimmed {
  readonly bytes: number;
  readonly lines: number;
  /** Valid until the next call. */
  readonly log: Int32Array;
}

export type Skim = (bytes: Uint8Array, isText: boolean, firstPlace: number) => Skimmed;

/** The log's steps must be whole. The bytes are valid until the next call. */
export type Transcribe = (log: Int32Array) => Uint8Array;

/** What `exports.asc.ts` and the runtime export. */
interface Exports extends Omit<EncoderHandle, "inbox">, Pick<LratSkimmer, "skim"> {
  memory: WebAssembly.Memory;
  outgrownArrays: WebAssembly.Global;
  create(inputClauses: number): void;
  inbox(size: number): number;
  skimmerInput(size: number): number;
  skimmedLog(): number;
  skimmedWords(): number;
  skimmedLines(): number;
  createTranscriber(isBinary: boolean, inputClauses: number): void;
  transcriberInbox(size: number): number;
  transcribe(): number;
  transcript(): number;
  __collect(): void;
}

const MODULE = new EmbeddedModule(ENCODER_BASE64);
/** Without WebAssembly the engine or the elaborator gives a notice, and one is enough. */
const noNotice = (): void => {};

export const startEncoder = (wanted: Build, inputClauses: number): EncoderHandle =>
  startBuild(
    wanted,
    { wasm: () => wasmEncoder(inputClauses), js: () => plainEncoder(inputClauses) },
    noNotice,
  );

export const startSkimmer = (wanted: Build): Skim =>
  startBuild(wanted, { wasm: wasmSkimmer, js: plainSkimmer }, noNotice);

export const startTranscriber = (wanted: Build, isBinary: boolean, inputClauses: number): Transcribe =>
  startBuild(
    wanted,
    {
      wasm: () => wasmTranscriber(isBinary, inputClauses),
      js: () => plainTranscriber(isBinary, inputClauses),
    },
    noNotice,
  );

function plainEncoder(inputClauses: number): EncoderHandle {
  const encoder = new StepEncoder(inputClauses);
  const { inbox, codes, slots } = encoder;
  return {
    inbox(size) {
      inbox.resize(size);
      return inbox.items.subarray(0, size);
    },
    encodeInputs: (end, firstId) => encoder.encodeInputs(end, firstId),
    encodeSteps: (start, end) => encoder.encodeSteps(start, end),
    encodeLiterals: (start, end) => encoder.encodeLiterals(start, end),
    widen: (variable) => codes.widen(variable),
    indices: () => codes.indices(),
    storeWords: () => slots.allocator.end,
    find: (id) => slots.find(id),
    findEmpty: () => slots.findEmpty(),
  };
}

function wasmEncoder(inputClauses: number): EncoderHandle {
  const wasm = MODULE.instantiate() as unknown as Exports;
  wasm.create(inputClauses);
  let collectedAt = 0;
  function inbox(size: number): Int32Array {
    if (collectedAt !== wasm.outgrownArrays.value) wasm.__collect();
    collectedAt = wasm.outgrownArrays.value;
    // Addresses above 2 GiB come back negative.
    const address = wasm.inbox(size) >>> 0;
    return new Int32Array(wasm.memory.buffer, address, size);
  }
  return { ...wasm, inbox };
}

function plainSkimmer(): Skim {
  const skimmer = new LratSkimmer();
  return (input, isText, firstPlace) => {
    skimmer.makeRoom(input.length).set(input);
    const bytes = skimmer.skim(input.length, isText, firstPlace);
    return { bytes, lines: skimmer.lines, log: skimmer.log.subarray(0, skimmer.words) };
  };
}

function wasmSkimmer(): Skim {
  const wasm = MODULE.instantiate() as unknown as Exports;
  return (input, isText, firstPlace) => {
    const address = wasm.skimmerInput(input.length);
    new Uint8Array(wasm.memory.buffer, address).set(input);
    const bytes = wasm.skim(input.length, isText, firstPlace);
    const log = new Int32Array(wasm.memory.buffer, wasm.skimmedLog(), wasm.skimmedWords());
    return { bytes, lines: wasm.skimmedLines(), log };
  };
}

function plainTranscriber(isBinary: boolean, inputClauses: number): Transcribe {
  const transcriber = new LratTranscriber(isBinary, inputClauses);
  return (log) => {
    transcriber.inbox.resize(log.length);
    transcriber.inbox.items.set(log);
    const size = transcriber.transcribe();
    return new Uint8Array(transcriber.encoder.bytes.buffer, 0, size);
  };
}

function wasmTranscriber(isBinary: boolean, inputClauses: number): Transcribe {
  const wasm = MODULE.instantiate() as unknown as Exports;
  wasm.createTranscriber(isBinary, inputClauses);
  return (log) => {
    const address = wasm.transcriberInbox(log.length);
    new Int32Array(wasm.memory.buffer, address).set(log);
    const size = wasm.transcribe();
    return new Uint8Array(wasm.memory.buffer, wasm.transcript(), size);
  };
}
