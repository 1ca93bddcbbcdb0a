// `npm run bench:library`: what a call of the library costs, whether dropped solvers free their
// memory, and how long the event loop has to wait. The exit status is 1 if a target is missed.

import { fileURLToPath } from "node:url";
import { Command, Option } from "commander";
import { build } from "esbuild";
import { execa } from "execa";
import { withTemporaryFolder } from "../io/node/temporary-folder.js";
import { requireBuild, runCommand } from "./command-line.js";
import { CASES, CLOCK_NAMES } from "./library-cases.js";
import { rowFormatter } from "./table.js";

/** Bundled, as users get it: tsx would wrap each closure to keep its name. */
async function bundleCases(outfile: string): Promise<void> {
  const contents = `import { runCase } from "./library-cases.ts";
    console.log(JSON.stringify(await runCase(...process.argv.slice(2))));`;
  const resolveDir = fileURLToPath(new URL(".", import.meta.url));
  await build({ stdin: { contents, resolveDir }, outfile, bundle: true, format: "esm", platform: "node" });
}

/** Each case has a process of its own, so that none warms up or fills the heap for another. */
function measure({ only, clock }: { only?: string; clock: string }): Promise<void> {
  requireBuild();
  return withTemporaryFolder(async (folder) => {
    const script = `${folder}/cases.mjs`;
    await bundleCases(script);
    const format = rowFormatter([[" ".repeat(58), "0000.000 ms", "under 000.000 ms", "MISSED"]]);
    for (const name of only ? [only] : Object.keys(CASES)) {
      const { stdout } = await execa(process.execPath, [script, name, clock], { stderr: "inherit" });
      for (const { label, value, unit, bound } of JSON.parse(stdout)) {
        const shown = (number: number) => `${Number(number.toPrecision(3))} ${unit}`;
        const verdict =
          bound === undefined ? [] : [`under ${shown(bound)}`, value < bound ? "met" : "MISSED"];
        console.log(format([label, shown(value), ...verdict]));
        if (value >= bound) process.exitCode = 1;
      }
    }
  });
}

await runCommand(
  new Command("npm run bench:library --")
    .addOption(new Option("--only <case>", "run one case").choices(Object.keys(CASES)))
    .addOption(new Option("--clock <name>", "cpu suits a busy machine").choices(CLOCK_NAMES).default("wall"))
    .action(measure),
);
