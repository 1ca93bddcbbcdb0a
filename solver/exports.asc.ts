// The WebAssembly module's face: one engine an instance. An array comes back as its address.

import type { Bytes, Floats, Ints } from "../wasm/target.js";
import { Engine } from "./engine.js";
import { Observer } from "./observer.js";
import { readOptions } from "./options.js";
import type { Statistics } from "./statistics.js";

let engine = changetype<Engine>(0);

export function create(variables: i32, clauses: i32, literals: i32, output: i32): void {
  engine = new Engine(variables, clauses, literals, output, readOptions(), new Observer());
}

export function load(count: i32): void {
  engine.load(count);
}

export function run(ticks: f64, conflictLimit: f64): i32 {
  return engine.search.run(ticks, conflictLimit);
}

export function finish(): void {
  engine.finish();
}

export function clearOutput(): void {
  engine.clearOutput();
}

export function names(): Ints {
  return engine.proof.names;
}

export function inbox(): Ints {
  return engine.inbox;
}

export function inboxSize(): i32 {
  return engine.inbox.length;
}

export function values(): Bytes {
  return engine.trail.values;
}

export function stepLog(): Ints {
  return engine.stepLog.words.items;
}

export function stepLogSize(): i32 {
  return engine.stepLog.words.size;
}

export function proofBytes(): Bytes {
  return engine.encoder.bytes;
}

export function proofSize(): i32 {
  return engine.encoder.size;
}

export function statistics(): Statistics {
  return engine.statistics;
}

export function stepsByOrigin(): Floats {
  return engine.proof.stepsByOrigin;
}
