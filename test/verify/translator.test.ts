// The translator is trusted, so it must refuse all source whose meaning in Lean could differ from JavaScript's.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ProofChecker } from "../../checker/kernel/proved/proof-checker.js";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import { translateFolder } from "../../verify/translator/modules.js";
import { OutsideSubset } from "../../verify/translator/subset.js";
import { projectPath } from "../support/paths.js";

const translate = (source) =>
  withTemporaryFolder(async (folder) => {
    writeFileSync(join(folder, "sample.ts"), source);
    return translateFolder(folder).get("Sample");
  });

const inMethod = (body) => `export class Sample {
  words = new Int32Array(2);
  spare = new Int32Array(2);
  grow(): number { this.words = new Int32Array(4); return 0; }
  first(items: Int32Array): number { return items[0]; }
  run(size: number, given: Int32Array): void {
    ${body}
  }
}`;

test("each read, sum and write becomes an operation that can fail, in JavaScript's order", async () => {
  const lean = await translate(inMethod("this.words[given[0]] = size + 1;"));
  expect(lean.split("«run»")[1].match(/JS\.(read|exact|write)/g)).toEqual([
    "JS.read",
    "JS.exact",
    "JS.write",
  ]);
});

test.each([
  ["a division", "this.words[0] = size / 2;", "this operator is not in the subset"],
  ["a fraction", "this.words[0] = 0.5;", "this is no safe integer"],
  ["a number as a condition", "if (size) return;", "a condition must be a boolean"],
  ["a maximum of three", "this.words[0] = Math.max(size, 1, 2);", "this is not in the subset"],
  ["a while loop", "while (size > 0) return;", "this statement is not in the subset"],
  [
    "a bound that can change",
    "for (let at = 0; at < this.words.length; at++) this.grow();",
    "a loop's bound",
  ],
  ["a counter that is assigned", "for (let at = 0; at < size; at++) at = 0;", "only a variable or a field"],
  ["a hidden name", "if (size > 0) { const size = 1; this.words[0] = size; }", "this hides another name"],
  ["a write to a parameter's array", "given[0] = 1;", "only a variable or a field"],
  ["two fields for one array", "this.spare = this.words;", "this must be a new array"],
  ["a name for a replaced array", "const old = this.words; this.grow(); old[0] = 1;", "it replaces an array"],
  ["an array replaced during a write", "this.words[0] = this.grow();", "no method may be called here"],
  ["a method given its own array", "this.first(this.words);", "the receiver could write to this array"],
  ["a view", "this.words = this.spare.subarray(1);", "this must be a new array"],
  ["recursion", "this.run(size, given);", "this calls itself"],
  ["a cast", "this.words[0] = given as unknown as number;", "this must be a name"],
])("%s is refused, with its line", async (_, body, reason) => {
  const error = await translate(inMethod(body)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(OutsideSubset);
  expect(error.message).toMatch(/sample\.ts:[67]: /);
  expect(error.message).toContain(reason);
});

test.each([
  ["a variable of the module", "export let count = 0;", "this is no constant integer"],
  ["a getter", "export class Sample { get size(): number { return 1; } }", "only fields and methods"],
  ["a static field", "export class Sample { static size = 1; }", "this is not in the subset"],
  [
    "an array of two types",
    "export class Sample { words: Int32Array | Uint8Array = new Int32Array(1); }",
    "is not in the subset",
  ],
  ["a silenced compiler", "// @ts-nocheck\nexport const SIZE = 1;", "must check all of the source"],
  ["a type error", "export const SIZE: boolean = 1;", "not assignable"],
])("%s is refused", (_, source, reason) => expect(translate(source)).rejects.toThrow(reason));

test("the claims speak of every method that the checker offers", () => {
  const calls = readFileSync(projectPath("verify/lean/Specification.lean"), "utf8").split("## The claims")[0];
  const named = new Set(calls.match(/(?<=\bchecker\.)\w+/g));
  expect(["constructor", ...named].sort()).toEqual(Object.getOwnPropertyNames(ProofChecker.prototype).sort());
});
