// Runs a command without starting Node again. Not for standard input, signals or `check -t`,
// which belong to the process, nor for concurrent tests.

import { format } from "node:util";
import { vi } from "vitest";
import { checkCommand } from "../../cli/check.js";
import { crosscheckCommand } from "../../cli/crosscheck.js";

async function run(command, args) {
  const result = { stdout: "", stderr: "" };
  const keep = (name) => (text) => {
    result[name] += text;
    return true;
  };
  const spies = [
    vi.spyOn(process.stdout, "write").mockImplementation(keep("stdout")),
    vi.spyOn(console, "error").mockImplementation((...parts) => keep("stderr")(`${format(...parts)}\n`)),
    // The listeners that a command leaves for the rest of its process would pile up here.
    vi.spyOn(process.stdout, "on").mockReturnThis(),
    vi.spyOn(process, "once").mockReturnThis(),
  ];
  try {
    await command.parseAsync(args, { from: "user" });
    return { ...result, exitCode: process.exitCode };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

export const runCheck = (...args) => run(checkCommand(), args);
export const runCrosscheck = (...args) => run(crosscheckCommand(), args);
