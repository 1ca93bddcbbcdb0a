import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { projectPath } from "../support/paths.js";
import { FAULTS, GAPS } from "./faults.js";

test("each fault still has its place in the source, and its test file", () => {
  const fits = ({ file, change, caughtBy = file }) =>
    readFileSync(projectPath(file), "utf8").split(change[0]).length === 2 &&
    existsSync(projectPath(caughtBy));
  expect([...FAULTS, ...GAPS].filter((fault) => !fits(fault)).map(({ name }) => name)).toEqual([]);
});
