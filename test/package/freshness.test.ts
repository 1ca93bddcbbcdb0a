// The build keeps what is up to date, and nothing else.

import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { fingerprint, refreshFolder } from "../../build/freshness.js";
import { scratch } from "../support/command.js";

test.each(["source/deep/a.ts", "source/new.ts", "settings.json", "node_modules/tool/package.json"])(
  "a change to %s changes the fingerprint",
  (changed) => {
    const path = scratch();
    for (const folder of ["source/deep", "node_modules/tool"]) mkdirSync(path(folder), { recursive: true });
    for (const file of ["source/deep/a.ts", "settings.json", "node_modules/tool/package.json"])
      path(file, "1");
    const take = () =>
      fingerprint({ folders: ["source"], files: ["settings.json"], packages: ["tool"] }, path(""));
    const before = take();
    expect(take()).toBe(before);
    path(changed, "2");
    expect(take()).not.toBe(before);
  },
);

const writing = (name) =>
  vi.fn(async (folder) => {
    mkdirSync(folder);
    writeFileSync(join(folder, name), "");
  });

test("a folder is kept until its sources change, and then nothing old stays", async () => {
  const path = scratch();
  for (const [sources, name] of [
    ["one", "first.js"],
    ["one", "second.js"],
  ])
    await refreshFolder("out", sources, writing(name), path(""));
  expect(readdirSync(path("out"))).toEqual([".fingerprint", "first.js"]);
  await refreshFolder("out", "two", writing("third.js"), path(""));
  expect(readdirSync(path("out"))).toEqual([".fingerprint", "third.js"]);
});

test("a folder is made again after a failed build, or after losing a file", async () => {
  const path = scratch();
  const fill = writing("a.js");
  const failing = (folder) => writing("a.js")(folder).then(() => Promise.reject(new Error("half done")));
  await expect(refreshFolder("out", "one", failing, path(""))).rejects.toThrow("half done");
  await refreshFolder("out", "one", fill, path(""));
  rmSync(path("out/a.js"));
  await refreshFolder("out", "one", fill, path(""));
  expect(fill).toHaveBeenCalledTimes(2);
});
