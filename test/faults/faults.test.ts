import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { projectPath } from "../support/paths.js";
import { FAULTS } from "./faults.js";

test("each fault still has its place in the source, and its test file", () => {
  const fits = ({ file, change, caughtBy }) =>
    readFileSync(projectPath(file), "utf8").split(change[0]).length === 2 &&
    existsSync(projectPath(caughtBy));
  expect(FAULTS.filter((fault) => !fits(fault)).map(({ name }) => name)).toEqual([]);
});
