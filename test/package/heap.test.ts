// The heap of the WebAssembly build. Its arrays here are huge but hardly written, so they take little memory.

import { beforeAll, expect, test } from "vitest";
import { below } from "../../spec/random.js";
import { compile } from "../../wasm/compile.js";
import { start } from "../../wasm/handle.js";
import type { CompiledClass } from "../../wasm/load.js";
import { seededRandom } from "../support/formulas.js";
import { projectPath } from "../support/paths.js";

const FILE = "solver/sample.ts";
const SAMPLE = `
  import { allocate } from "../wasm/heap.js";
  import type { Ints } from "../wasm/target.js";
  import { collectSoon, grownInts, newInts, roomyInts } from "../wasm/target.js";
  import type { IntView } from "../wasm/views.js";
  import { viewInts } from "../wasm/views.js";
  export class Sample {
    private readonly arrays: Ints[] = [];
    add(length: i32): void { this.arrays.push(roomyInts(length)); }
    addExact(length: i32): void { this.arrays.push(changetype<Ints>(allocate(4 * length, 0, idof<Ints>()))); }
    replace(index: i32, length: i32): void { this.arrays[index] = roomyInts(length); }
    renew(index: i32, length: i32): void { this.arrays[index] = newInts(length); collectSoon(); }
    grow(index: i32, length: i32): void { this.arrays[index] = grownInts(this.arrays[index], length); }
    items(index: i32): IntView { return viewInts(this.arrays[index], this.arrays[index].length); }
  }`;
/** In words. */
const GIB = 2 ** 28;

let wasm: CompiledClass;
beforeAll(async () => {
  const { binary, results } = await compile(projectPath(""), FILE, "Sample", { [FILE]: SAMPLE });
  wasm = { base64: Buffer.from(binary).toString("base64"), results };
});
const started = () => start("wasm", { js: undefined, wasm }, [], { outOfMemory: () => new Error("full") });

test("one array can take nearly 4 GiB, and grows there without a copy", () => {
  const heap = started();
  heap.add(0);
  heap.replace(0, 1.5 * GIB);
  const address = heap.items(0).byteOffset;
  heap.grow(0, 3.875 * GIB);
  expect(heap.items(0).byteOffset).toBe(address);
  expect(heap.items(0).length).toBeGreaterThanOrEqual(3.875 * GIB);
  expect(() => heap.add(GIB / 4)).toThrow("full");
});

test("reserves are taken back when memory runs short", () => {
  const heap = started();
  const lengths = [GIB, GIB / 2, ...Array(36).fill(GIB / 16)];
  for (const length of lengths) heap[length > GIB / 16 ? "add" : "addExact"](length);
  const arrays = lengths.map((_, index) => heap.items(index)).sort((a, b) => a.byteOffset - b.byteOffset);
  for (let index = 1; index < arrays.length; index++)
    expect(arrays[index].byteOffset).toBeGreaterThan(
      arrays[index - 1].byteOffset + arrays[index - 1].byteLength,
    );
});

test("a new array is clear, in memory that is new or that an earlier one has written", () => {
  const heap = started();
  heap.add(0);
  const addresses = [50_000, 50_000, 30_000, 90_000, 70_000, 200_000].map((length) => {
    heap.renew(0, length);
    expect(heap.items(0).some(Boolean)).toBe(false);
    return heap.items(0).fill(7).byteOffset;
  });
  expect(addresses[2]).toBe(addresses[0]);
});

test.each([-1, 4 * GIB - 2, 4 * GIB])("a length of %d is refused", (length) => {
  expect(() => started().add(length)).toThrow("full");
});

test("arrays keep their items while others come, grow and go, and freed memory is used again", () => {
  const heap = started();
  const random = seededRandom(1);
  const marks = Array.from({ length: 40 }, () => ({ length: 0, mark: 0 }));
  for (const _ of marks) heap.add(0);
  for (let mark = 1; mark <= 4000; mark++) {
    const index = below(random, marks.length);
    const isGrown = random() < 0.5;
    if (isGrown) heap.grow(index, heap.items(index).length + 1);
    const kept = heap.items(index).subarray(0, marks[index].length);
    expect(kept.findIndex((item) => item !== marks[index].mark)).toBe(-1);
    if (!isGrown) heap.replace(index, below(random, 2 ** below(random, 16)));
    marks[index] = { length: heap.items(index).fill(mark).length, mark };
  }
  expect(heap.items(0).buffer.byteLength).toBeLessThanOrEqual(8 << 20);
});
