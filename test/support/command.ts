// Runs the built command on files in a folder that lasts for one test.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { onTestFinished } from "vitest";
import { toDimacs } from "./formulas.js";
import { QEDSAT } from "./paths.js";

export function qedsat(args, options = {}) {
  const stdin = "input" in options ? {} : { stdin: "ignore" };
  return execa(process.execPath, [QEDSAT, ...args], { reject: false, ...stdin, ...options });
}

/** Runs the command after a shell's `ulimit` with these arguments. */
export function qedsatUnder(limit, args) {
  const script = 'ulimit "$1" "$2" && shift 2 && exec "$@"';
  return execa("sh", ["-c", script, "sh", ...limit, process.execPath, QEDSAT, ...args], { reject: false });
}

/** Returns a function that names a file in the folder, and writes it if given text, bytes or clauses. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "qedsat-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return (name, content) => {
    const path = join(folder, name);
    if (content !== undefined) writeFileSync(path, Array.isArray(content) ? toDimacs(content) : content);
    return path;
  };
}

export const statusLines = (output) => output.split("\n").filter((line) => line.startsWith("s "));

export const VERIFIED = [["s VERIFIED"], 0];
export const NOT_VERIFIED = [["s NOT VERIFIED"], 1];
export const verdict = ({ stdout, exitCode }) => [statusLines(stdout), exitCode];
