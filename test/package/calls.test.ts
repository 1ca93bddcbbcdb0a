// A class's public methods are the calls of both of its builds.

import { beforeAll, expect, test } from "vitest";
import { compile } from "../../wasm/compile.js";
import { start } from "../../wasm/handle.js";
import type { CompiledClass } from "../../wasm/load.js";
import { projectPath } from "../support/paths.js";

const FILE = "solver/sample.ts";
const sample = (methods) => `
  import { IntStack } from "../wasm/int-stack.js";
  import type {
    IntView,
  } from "../wasm/views.js";
  export class Sample {
    constructor(private readonly first: i32, private readonly stack: IntStack) {}
    ${methods}
  }`;
const compileSample = (methods) => compile(projectPath(""), FILE, "Sample", { [FILE]: sample(methods) });

let wasm: CompiledClass;
beforeAll(async () => {
  const { binary, results } = await compileSample(`
    load(size: i32): void { this.stack.refill(size, this.twice(this.first)); }
    items(): IntView { return this.stack.view(); }
    delete(item: i32): boolean { return this.stack.remove(item); }
    scaled(value: f64, isHalved: boolean): f64 { return isHalved ? value / 2 : value; }
    private twice(value: i32): i32 { return 2 * value; }`);
  wasm = { base64: Buffer.from(binary).toString("base64"), results };
});
const started = (host = {}) => start("wasm", { js: undefined, wasm }, [21, {}], host);

test("each public method is a call, with its numbers, booleans and views", () => {
  const handle = started();
  expect(Object.keys(handle)).toEqual(["build", "load", "items", "delete", "scaled"]);
  handle.load(2);
  expect(handle.items()).toEqual(Int32Array.of(42, 42));
  expect([handle.delete(1), handle.delete(42), handle.scaled(3, true)]).toEqual([false, true, 1.5]);
  expect(handle.items()).toHaveLength(0);
});

test("a view follows its array when that moves", () => {
  const handle = started();
  for (const size of [3, 3, 1 << 20, 3]) {
    handle.load(size);
    handle.items()[0] = 7;
    expect(handle.delete(7)).toBe(true);
    handle.load(size);
    expect([handle.items().length, handle.items()[0]]).toEqual([size, 42]);
  }
});

test("a call that gets no memory throws the host's error", () => {
  const handle = started({ outOfMemory: () => new Error("too large") });
  expect(() => handle.load(2 ** 30)).toThrow("too large");
});

test.each([
  ["returns an object", "all(): IntStack { return this.stack; }", "is not assignable to type 'i32'"],
  ["has an optional parameter", "load(size: i32 = 1): void {}", "must not be optional"],
])("the build refuses a call that %s", async (_, method, message) => {
  await expect(compileSample(method)).rejects.toThrow(message);
});
