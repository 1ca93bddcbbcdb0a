import { chmodSync, chownSync, readFileSync, statSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { checkOutputs, writeOutputs } from "../../io/node/outputs.js";
import { scratch } from "../support/command.js";

/** Paths with the inode numbers that they are to report. */
const inodes = vi.hoisted(() => new Map());

vi.mock("node:fs", async (original) => {
  const fs = await original();
  function statSync(path, options) {
    const status = fs.statSync(path, options);
    if (inodes.has(path)) status.ino = options?.bigint ? inodes.get(path) : Number(inodes.get(path));
    return status;
  }
  return { ...fs, statSync };
});

test("two files whose inodes differ only past the precision of a double are two files", async () => {
  const file = scratch();
  const [formula, proof] = [file("f.cnf", [[1]]), file("p.drat", "0\n")];
  const check = () => checkOutputs([{ path: proof, kind: "proof" }], [formula]);
  inodes.set(formula, 2n ** 60n).set(proof, 2n ** 60n + 1n);
  await expect(check()).resolves.toBeUndefined();
  inodes.set(proof, 2n ** 60n);
  await expect(check()).rejects.toThrow("it is the formula itself");
});

test.skipIf(process.platform === "win32").each([0o600, 0o664])(
  "a file that is replaced keeps its owner and the mode %i",
  async (mode) => {
    const path = scratch()("core", "earlier");
    chmodSync(path, mode);
    if (process.getuid() === 0) chownSync(path, 12, 34);
    const { uid, gid } = statSync(path);
    await writeOutputs([{ path, chunks: [Buffer.from("later")] }], undefined);
    expect([readFileSync(path, "utf8"), statSync(path).mode & 0o777]).toEqual(["later", mode]);
    expect(statSync(path)).toMatchObject({ uid, gid });
  },
);
