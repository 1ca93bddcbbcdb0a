// What a call of the library costs, whether dropped solvers free their memory, and how long the
// event loop has to wait. The exit status is 1 if a figure exceeds its bound.

import { build } from "esbuild";
import { execa } from "execa";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import { projectPath } from "../common/paths.js";
import { rowFormatter } from "../common/table.js";
import { CASES, type Figure } from "./cases.js";

/** Bundled, as users get it: tsx would wrap each closure to keep its name. */
async function bundleCases(outfile: string): Promise<void> {
  const contents = `import { runCase } from "./cases.ts";
    console.log(JSON.stringify(await runCase(...process.argv.slice(2))));`;
  const resolveDir = projectPath("bench/library");
  await build({ stdin: { contents, resolveDir }, outfile, bundle: true, format: "esm", platform: "node" });
}

/** Each case has a process of its own, so that none warms up or fills the heap for another. */
export function library({ only, clock }: { only?: string; clock: string }): Promise<void> {
  const names = Object.keys(CASES);
  if (only !== undefined && !names.includes(only)) throw new Error(`--only takes one of ${names.join(", ")}`);
  return withTemporaryFolder(async (folder) => {
    const script = `${folder}/cases.mjs`;
    await bundleCases(script);
    const format = rowFormatter([[" ".repeat(58), "0000.000 ms", "under 000.000 ms", "MISSED"]]);
    for (const name of only ? [only] : names) {
      const { stdout } = await execa(process.execPath, [script, name, clock], { stderr: "inherit" });
      for (const { label, value, unit, bound } of JSON.parse(stdout) as Figure[]) {
        const shown = (number: number) => `${Number(number.toPrecision(3))} ${unit}`;
        const verdict =
          bound === undefined ? [] : [`under ${shown(bound)}`, value < bound ? "met" : "MISSED"];
        console.log(format([label, shown(value), ...verdict]));
        if (bound !== undefined && value >= bound) process.exitCode = 1;
      }
    }
  });
}
