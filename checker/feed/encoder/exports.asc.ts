// The WebAssembly exports. Each instance holds one encoder, skimmer or transcriber. An array is returned as its address.

import { LratSkimmer } from "../../../proof/steps/lrat-skimmer.js";
import { LratTranscriber } from "../../../proof/steps/lrat-transcriber.js";
import type { Bytes, Ints } from "../../../wasm/target.js";
import { StepEncoder } from "./encoder.js";

export { outgrownArrays } from "../../../wasm/target.js";

let encoder = changetype<StepEncoder>(0);
let transcriber = changetype<LratTranscriber>(0);
const skimmer = new LratSkimmer();

export function create(inputClauses: i32): void {
  encoder = new StepEncoder(inputClauses);
}

export function inbox(size: i32): Ints {
  encoder.inbox.resize(size);
  return encoder.inbox.items;
}

export function encodeInputs(end: i32, firstId: i32): i32 {
  return encoder.encodeInputs(end, firstId);
}

export function encodeSteps(start: i32, end: i32): i32 {
  return encoder.encodeSteps(start, end);
}

export function encodeLiterals(start: i32, end: i32): void {
  encoder.encodeLiterals(start, end);
}

export function widen(variable: i32): void {
  encoder.codes.widen(variable);
}

export function indices(): i32 {
  return encoder.codes.indices();
}

export function storeWords(): i32 {
  return encoder.slots.allocator.end;
}

export function find(id: i32): i32 {
  return encoder.slots.find(id);
}

export function findEmpty(): i32 {
  return encoder.slots.findEmpty();
}

export function skimmerInput(size: i32): Bytes {
  return skimmer.makeRoom(size);
}

export function skim(size: i32, isText: boolean, firstPlace: i32): i32 {
  return skimmer.skim(size, isText, firstPlace);
}

export function skimmedLog(): Ints {
  return skimmer.log;
}

export function skimmedWords(): i32 {
  return skimmer.words;
}

export function skimmedLines(): i32 {
  return skimmer.lines;
}

export function createTranscriber(isBinary: boolean, inputClauses: i32): void {
  transcriber = new LratTranscriber(isBinary, inputClauses);
}

export function transcriberInbox(size: i32): Ints {
  transcriber.inbox.resize(size);
  return transcriber.inbox.items;
}

export function transcribe(): i32 {
  return transcriber.transcribe();
}

export function transcript(): Bytes {
  return transcriber.encoder.bytes;
}
