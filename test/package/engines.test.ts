import { readFileSync } from "node:fs";
import { subset } from "semver";
import { expect, test } from "vitest";
import { projectPath } from "../support/paths.js";

const read = (name) => JSON.parse(readFileSync(projectPath(name), "utf8"));

test("every Node that qedsat admits is admitted by all that is installed with it", () => {
  const installed = Object.entries(read("package-lock.json").packages).filter(([, { dev }]) => !dev);
  const ours = read("package.json").engines.node;
  expect(installed.length).toBeGreaterThan(5);
  expect(installed.filter(([, { engines }]) => !subset(ours, engines?.node ?? "*"))).toEqual([]);
});
