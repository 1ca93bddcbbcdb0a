// Compiles C against the header that the package ships. Any warning fails.

import { execa } from "execa";
import { onPath } from "./outside-checkers.js";
import { projectPath } from "./paths.js";

export const hasCompiler = onPath("cc");

const STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"];

export async function compile(source, program, [compiler, standard] = ["cc", "c99"]) {
  await execa(compiler, [`-std=${standard}`, ...STRICT, "-I", projectPath("include"), "-o", program, source]);
  return program;
}
