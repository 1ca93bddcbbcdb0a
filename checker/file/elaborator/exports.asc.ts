// The WebAssembly exports. Each instance holds one elaborator. An array is returned as its address.

import type { Ints } from "../../../wasm/target.js";
import { Elaborator } from "./elaborator.js";

let elaborator = changetype<Elaborator>(0);

export function create(inputClauses: i32, inputLiterals: i32, marksAll: boolean): void {
  elaborator = new Elaborator(inputClauses, inputLiterals, marksAll);
}

export function inbox(size: i32): Ints {
  elaborator.inbox.resize(size);
  return elaborator.inbox.items;
}

export function add(id: i32, size: i32): boolean {
  return elaborator.add(id, size);
}

export function deleteClause(size: i32, keepsUnits: boolean): i32 {
  return elaborator.delete(size, keepsUnits);
}

export function latestId(): i32 {
  return elaborator.steps.latestId;
}

export function turnAround(latestId: i32, idStride: i32): void {
  elaborator.turnAround(latestId, idStride);
}

export function mark(id: i32): void {
  elaborator.mark(id);
}

export function takeMark(): i32 {
  return elaborator.takeMark();
}

export function stepWords(): i32 {
  return elaborator.steps.log.words.size;
}

export function remove(id: i32): boolean {
  return elaborator.remove(id);
}

export function justify(id: i32, size: i32, allowsRat: boolean): i32 {
  return elaborator.justify(id, size, allowsRat);
}

export function expectsRat(): boolean {
  return elaborator.expectsRat();
}

export function finish(): void {
  elaborator.finish();
}

export function steps(): Ints {
  return elaborator.steps.log.words.items;
}

/** The words stay in place until the next call that does work. */
export function takeStepsSize(): i32 {
  const size = elaborator.steps.log.words.size;
  elaborator.steps.log.words.clear();
  return size;
}
