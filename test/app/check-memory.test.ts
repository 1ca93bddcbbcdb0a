import { readdirSync } from "node:fs";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { checkProofAt } from "../../app/node/check-file.js";
import { FilePageStore } from "../../app/node/file-page-store.js";
import { FileError, LimitError } from "../../base/errors.js";
import { DEFAULTS } from "../support/checking.js";
import { scratch } from "../support/command.js";
import { toFormula } from "../support/formulas.js";

afterEach(() => vi.unstubAllEnvs());

test("a DRAT proof past the limit gets no verdict, but a message that names the limit and LRAT", async () => {
  const formula = toFormula([
    [1, 2],
    [1, -2],
    [-1, 2],
    [-1, -2],
  ]);
  const lemma = `${Array.from({ length: 1000 }, (_, index) => index + 1).join(" ")} 0\n`;
  const path = scratch()("p.drat", `${lemma.repeat(300)}1 0\n`);
  const checkWithin = (maxLemmaBytes) =>
    checkProofAt(formula, path, { ...DEFAULTS, engine: "wasm", maxLemmaBytes });
  const failure = await checkWithin(2 ** 20).catch((error) => error);
  expect(failure).toBeInstanceOf(LimitError);
  expect(failure.message).toMatch(/too large.* limit of 1 MiB.* write LRAT/);
  expect(await checkWithin(2 ** 21)).toMatchObject({ status: "verified" });
});

/** About 14 MiB, in pages of different lengths that share no word. */
const WORDS = new Int32Array(2 ** 22).map((_, index) => ~index);
const PAGES = Array.from({ length: 16 }, (_, at) =>
  WORDS.subarray(at << 18, ((at + 1) << 18) - 20_000 * (at % 4)),
);
const bytesOf = (page) => Buffer.from(page.buffer, page.byteOffset, page.byteLength);

function storeIn(folder) {
  vi.stubEnv("TMPDIR", folder);
  const pages = new FilePageStore();
  onTestFinished(() => pages.close());
  return pages;
}

test("a page store gives back its pages in either order, and its file has no name", () => {
  const folder = scratch()("");
  const pages = storeIn(folder);
  for (const page of PAGES) pages.add(page);
  const order = [...PAGES.keys()];
  for (const index of [...order.toReversed(), ...order])
    expect(bytesOf(pages.get(index)).equals(bytesOf(PAGES[index])), `page ${index}`).toBe(true);
  expect(readdirSync(folder)).toEqual([]);
});

test("a page store needs its folder only once it spills, and then names TMPDIR", () => {
  const pages = storeIn(scratch()("missing"));
  for (const page of PAGES.slice(0, 4)) pages.add(page);
  const spill = () => {
    for (const page of PAGES) pages.add(page);
  };
  expect(spill).toThrow(FileError);
  expect(spill).toThrow(/cannot write the temporary file of hints in .*missing \(TMPDIR/);
});
