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

/** Later versions count a function's work in another way, under another flag. */
const V8_OF_NODE_20 = "11.3.";

/**
 * An optimizer makes many short calls, which warm up much code a little. On one core, compiling all of that costs an easy
 * problem a quarter of its time, so V8 is told to wait longer before it optimizes a function.
 */
export function delayOptimizing(): void {
  if (process.versions.v8.startsWith(V8_OF_NODE_20)) setFlagsFromString("--interrupt-budget=1500000");
}
