import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { execa } from "execa";
import { expect, test } from "vitest";
import { MODULES } from "../../build/modules.js";
import { scratch } from "../support/command.js";
import { projectPath } from "../support/paths.js";
import { INSTALL_MILLISECONDS, Project, USER_OUTPUT } from "./project.js";

/** The build before the tests has shown that a fresh clone compiles these, and it would take most of this test's time. */
const COMPILED = MODULES.map(({ name }) => `wasm/${name}.generated.js`);

/** Holds the work tree as it is now, whether or not that has been committed. */
async function makeRepository(folder: string): Promise<void> {
  const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const { stdout } = await execa("git", listing, { cwd: projectPath("") });
  const paths = stdout.split("\0").filter((path) => path !== "" && existsSync(projectPath(path)));
  for (const path of [...paths, ...COMPILED]) cpSync(projectPath(path), join(folder, path));

  // Under a hook, git's variables would point these commands at the real repository.
  const env = { PATH: process.env.PATH };
  const git = (...args: string[]) => execa("git", args, { cwd: folder, env, extendEnv: false });
  await git("init");
  await git("add", "--force", ".");
  await git("-c", "user.name=test", "-c", "user.email=", "commit", "--message", "Copy the work tree");
}

test.skipIf(!existsSync(projectPath(".git")))(
  "installing from a git URL builds the command and the library",
  { timeout: INSTALL_MILLISECONDS },
  async () => {
    const path = scratch();
    await makeRepository(path("repository"));
    const project = new Project(path("project"));
    await project.install(`git+${pathToFileURL(path("repository"))}`);
    expect(await project.outputOf("user.js")).toEqual(USER_OUTPUT);
    expect((await project.qedsat("pigeons.cnf")).exitCode).toBe(20);
  },
);
