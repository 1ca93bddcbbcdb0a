// The WebAssembly module's exports. Each instance holds one engine, and returns an array as its address.

import type { Bytes, Floats, Ints } from "../wasm/target.js";
import { Engine } from "./engine.js";
import { Observer } from "./observer.js";
import { readOptions } from "./options.js";
import type { Statistics } from "./statistics.js";

export { outgrownArrays } from "../wasm/target.js";

let engine = changetype<Engine>(0);

export function create(clauses: i32, literals: i32, output: i32, firstExtension: i32): void {
  engine = new Engine(clauses, literals, output, readOptions(), new Observer());
  engine.proof.variables.firstExtension = firstExtension;
}

export function variables(): i32 {
  return engine.trail.variables;
}

export function grow(count: i32): void {
  engine.trail.grow(count);
}

export function expect(clauses: i32): i32 {
  return engine.loader.expect(clauses);
}

export function load(count: i32): void {
  engine.load(count);
}

export function assume(count: i32): void {
  engine.assume(count);
}

export function run(ticks: f64, conflictLimit: f64, stopsAtRoot: boolean): i32 {
  return engine.search.run(ticks, conflictLimit, stopsAtRoot);
}

export function freeze(): void {
  engine.freeze();
}

export function prefer(): void {
  engine.prefer();
}

export function block(id: i32): void {
  engine.block(id);
}

export function simplify(): void {
  engine.simplify();
}

export function listClauses(): i32 {
  return engine.listClauses();
}

export function importClauses(): void {
  engine.importClauses();
}

export function hasImports(): boolean {
  return engine.search.exchange.hasImports();
}

export function inherit(lemmas: i32, extensions: i32): i32 {
  return engine.inherit(lemmas, extensions);
}

export function exported(): Ints {
  return engine.search.exchange.exports.items;
}

export function exportedSize(): i32 {
  return engine.search.exchange.exports.size;
}

export function split(): i32 {
  return engine.split();
}

export function finalId(): i32 {
  return engine.finalId();
}

export function failed(): Ints {
  return engine.search.assumptions.failed.items;
}

export function failedCount(): i32 {
  return engine.search.assumptions.failed.size;
}

export function finish(): void {
  engine.finish();
}

export function clearOutput(): void {
  engine.clearOutput();
}

export function externalVariables(): Ints {
  return engine.proof.variables.externals;
}

export function inbox(size: i32): Ints {
  engine.inbox.resize(size);
  return engine.inbox.items;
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
