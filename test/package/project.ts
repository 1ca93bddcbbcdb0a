// A user's project: an empty folder into which qedsat is installed.

import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { projectPath } from "../support/paths.js";

/** Installing waits for a registry where npm's cache lacks a package. */
export const INSTALL_MILLISECONDS = 480_000;

export class Project {
  constructor(readonly folder: string) {
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }\n');
  }

  /** Afterwards the programs of users/ are in the folder too. */
  async install(source: string): Promise<void> {
    await this.run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", source]);
    cpSync(projectPath("test/package/users"), this.folder, { recursive: true });
  }

  run(program: string, args: readonly string[], options = {}) {
    return execa(program, args, { cwd: this.folder, stdin: "ignore", ...options });
  }

  /** Runs a program, which must end by itself and print nothing but JSON. */
  async outputOf(...args: string[]) {
    const { stdout, stderr } = await this.run(process.execPath, args, { timeout: 60_000 });
    if (stderr !== "") throw new Error(stderr);
    return JSON.parse(stdout);
  }

  qedsat(...args: string[]) {
    return this.run(join(this.folder, "node_modules/.bin/qedsat"), args, { reject: false });
  }
}

/** What users/user.js prints. */
export const USER_OUTPUT = {
  refuted: ["unsat", true, "wasm"],
  proof: "verified",
  isModel: true,
  proofFile: "verified",
  logic: [["coffee"], 2, true, ["a drink"]],
  error: ["FileError", true],
};
