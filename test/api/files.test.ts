import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { checkProof, FormatError, solve } from "../../api/index.js";
import { checkProofFile, FileError, readDimacs, solveFile } from "../../api/node/index.js";
import { scratch } from "../support/command.js";
import { endless, pigeonhole, toDimacs } from "../support/formulas.js";

test("a compressed file is read and solved", async () => {
  const path = scratch()("f.gz", gzipSync("p cnf 4 2\n1 3 0\n-1 0\n"));
  const dimacs = await readDimacs(path);
  expect(dimacs).toEqual({ variables: 4, clauses: Int32Array.of(1, 3, 0, -1, 0) });
  expect(await solveFile(path)).toMatchObject({ status: "sat", certified: true, model: [-1, 3] });
  expect(await solveFile(path)).toEqual(await solve(dimacs));
});

test.each([
  ["p.drat", {}, "drat", "binary"],
  ["p.LRAT", {}, "lrat", "binary"],
  ["p", { proof: "lrat", binary: false }, "lrat", "text"],
])("the proof %s with %j is written, checked and trimmed", async (name, options, format, encoding) => {
  const file = scratch();
  const clauses = [...pigeonhole(4), [50, 51]];
  const [path, proofPath] = [file("f.cnf", clauses), file(name)];
  expect(await solveFile(path, { ...options, proofPath })).toMatchObject({ status: "unsat", core: [] });
  const verdict = await checkProofFile(path, proofPath, { clauseCore: true, trimmed: "lrat" });
  expect(verdict).toMatchObject({ status: "verified", format, encoding });
  expect(verdict.clauseCore).toEqual(pigeonhole(4).map((_, index) => index));
  expect(await checkProof(clauses, verdict.trimmed)).toMatchObject({ status: "verified", format: "lrat" });
});

test("limits end the work on files, and say which did", async () => {
  const file = scratch();
  const [path, proofPath] = [file("f.cnf", endless()), file("p", "0\n")];
  for (const [limits, reason] of [
    [{ timeLimit: 0 }, "time limit"],
    [{ signal: AbortSignal.abort() }, "aborted"],
  ]) {
    expect(await solveFile(path, limits)).toMatchObject({ status: "unknown", reason });
    expect(await checkProofFile(path, proofPath, limits)).toEqual({ status: "unknown", reason });
  }
  const controller = new AbortController();
  const whileSearching = { signal: controller.signal, onProgress: () => controller.abort() };
  expect(await solveFile(path, whileSearching)).toMatchObject({ reason: "aborted" });
  expect(await solveFile(path, { conflictLimit: 9 })).toMatchObject({
    reason: "conflict limit",
    statistics: { conflicts: 9 },
  });
});

test.each([{}, { relaxed: true }])(
  "a proof and a formula in each other's place are noticed with %j",
  async (options) => {
    const file = scratch();
    const swapped = checkProofFile(file("p", "-1 0\n0\n"), file("f.cnf", [[1]]), options);
    await expect(swapped).rejects.toThrow(/f.cnf holds a formula.*swapped\?$/);
  },
);

test("a bad file gets a typed error, and an odd one a warning", async () => {
  const file = scratch();
  const [path, headerless] = [file("f.cnf", [[1]]), file("g.cnf", "-1 0\n")];
  await expect(readDimacs(file("missing"))).rejects.toThrow(FileError);
  await expect(checkProofFile(path, file("missing"))).rejects.toThrow(FileError);
  await expect(solveFile(path, { proofPath: path })).rejects.toThrow(FileError);
  expect(readFileSync(path, "utf8")).toBe(toDimacs([[1]]));
  const onWarning = vi.fn();
  for (const use of [
    readDimacs,
    solveFile,
    (name, options) => checkProofFile(name, file("p", ""), options),
  ]) {
    await expect(use(headerless, {})).rejects.toThrow(FormatError);
    await use(headerless, { relaxed: true, onWarning });
  }
  expect(onWarning.mock.calls).toEqual(Array(3).fill([expect.stringContaining("g.cnf:1:1: no")]));
});
