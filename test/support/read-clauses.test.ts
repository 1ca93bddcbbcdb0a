import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import { readClauses } from "./read-clauses.js";

const read = (text: string) =>
  withTemporaryFolder((folder) => {
    const path = join(folder, "formula.cnf");
    writeFileSync(path, text);
    return readClauses(path);
  });

test("layout and comments do not matter, while duplicates and tautologies stay", async () => {
  expect(await read("c 7 0\r\np cnf 2 2\r\n1\t1 c 8\r\n0 2\n-2")).toEqual([
    [1, 1],
    [2, -2],
  ]);
});

test("a final 0 is an empty clause only if the header counts it", async () => {
  expect(await read("p cnf 1 2\n1 0\n0\n")).toEqual([[1], []]);
  expect(await read("p cnf 1 1\n1 0\n0\n")).toEqual([[1]]);
  expect(await read("p cnf 1 1\n1 0\n%\n0\n")).toEqual([[1]]);
});
