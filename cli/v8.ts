// Tunes V8 for the engine. A flag holds for the whole process, so the command sets it and the library does not.

import { setFlagsFromString } from "node:v8";

/** V8 complains of a flag that it does not know, and later versions may drop this one. */
const LAST_KNOWN_V8 = 13;

/**
 * V8 puts a stack check into every loop, and the call that it may make costs propagation its registers.
 * Without them a stack overflow would crash the process, and V8 cannot interrupt the code. The engine can afford
 * that: it recurses only over a few case splits, and returns every few milliseconds by itself.
 */
export function dropWasmStackChecks(): void {
  if (Number.parseInt(process.versions.v8, 10) <= LAST_KNOWN_V8) setFlagsFromString("--no-wasm-stack-checks");
}
