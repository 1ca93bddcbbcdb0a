// `npm run test:outside` runs the test files that give proofs to other people's checkers. Elsewhere those
// tests skip when a checker is missing. Here that is an error.

import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";
import { TOOLS } from "../tools/crosscheck/tools.js";
import base from "../vitest.config.js";
import { onPath } from "./support/outside-checkers.js";
import { projectPath } from "./support/paths.js";

const missing = Object.keys(TOOLS).filter((checker) => !onPath(checker));
if (missing.length > 0) throw new Error(`put these checkers on PATH: ${missing.join(", ")}`);

/** A file names a checker and asks whether it is there, or leaves both to `stitched.ts`. */
const needsChecker = (text: string) =>
  text.includes("expectAccepted") ||
  (text.includes("onPath") && Object.keys(TOOLS).some((checker) => text.includes(checker)));

const include = readdirSync(projectPath("test"), { recursive: true, encoding: "utf8" })
  .map((name) => `test/${name}`)
  .filter((path) => path.endsWith(".test.ts") && needsChecker(readFileSync(projectPath(path), "utf8")));

const { projects: _, ...settings } = base.test;

export default defineConfig({ ...base, test: { ...settings, include } });
