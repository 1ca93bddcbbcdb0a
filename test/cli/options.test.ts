import { existsSync, openSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseOptions } from "../../solver/host/schema.js";
import { PRESET_NAMES, PRESETS } from "../../solver/presets.js";
import { qedsat, scratch } from "../support/command.js";
import { multiplierMiter, pigeonhole } from "../support/formulas.js";
import { onPath, runOutsideChecker } from "../support/outside-checkers.js";
import { solve } from "../support/solving.js";

test.each(PRESET_NAMES)("the preset %s is a valid set of options", (preset) => {
  expect(parseOptions({ preset })).toEqual(parseOptions(PRESETS[preset]));
});

test("flags override a preset, wherever they stand", async () => {
  const formula = scratch()("f.cnf", multiplierMiter(4));
  const counts = async (...flags) =>
    JSON.parse((await qedsat([formula, "--json", ...flags])).stdout).statistics;
  const preset = await counts("--preset", "maple-lcm");
  expect(preset).toMatchObject({ shrunkLiterals: 0 });
  expect(Math.min(preset.binaryMinimizedLiterals, preset.poisonedByLevel)).toBeGreaterThan(0);
  const changed = await counts(
    "--shrink",
    "all-uip",
    "--preset",
    "maple-lcm",
    "--no-binary-minimize",
    "--no-poison-level",
  );
  expect(changed).toMatchObject({ binaryMinimizedLiterals: 0, poisonedByLevel: 0 });
  expect(changed.shrunkLiterals).toBeGreaterThan(0);
});

test.each([
  ["--minimize deep", "--minimize must be one of none, local, recursive"],
  ["--preset kissat", `--preset must be one of ${PRESET_NAMES.join(", ")}`],
  ["--vivify-percent 0", "--vivify-percent must be a whole number from 1 to 100"],
  ["--chrono-levels 0 --no-chrono", "--chrono-levels has no effect without --chrono"],
  [
    "--shrink none --shrink-queue trail",
    "--shrink-queue has no effect without --shrink all-uip or min-alluip",
  ],
  ["--preset minisat --vivify-interval 5", "--vivify-interval has no effect without --vivify lcm"],
  [
    "--stack-shrinking jerusat --stack-interval 9",
    "--stack-interval has no effect without --stack-shrinking length or levels",
  ],
])("%s is refused with the valid choices", async (flags, message) => {
  const result = await qedsat([scratch()("f.cnf", [[1]]), ...flags.split(" ")]);
  expect(result).toMatchObject({ exitCode: 1, stdout: "", stderr: `qedsat: error: ${message}` });
});

/** For each preset, a counter of the technique that marks it out. */
const HALLMARKS = {
  minisat: "minimizedLiterals",
  "glucose-lcm": "vivifiedClauses",
  "maple-lcm": "vivifiedClauses",
  "fleury-biere": "shrunkLiterals",
  "feng-bacchus": "shrunkLiterals",
  jerusat: "stackShrinks",
  chaff: "stackShrinks",
  eureka: "stackShrinks",
};

for (const [checker, format] of [
  ["drat-trim", "drat"],
  ["cake_lpr", "lrat"],
]) {
  describe.skipIf(!onPath(checker))(`${checker} accepts every step of a staged proof`, () => {
    test.each(PRESET_NAMES)("from the preset %s", async (preset) => {
      const file = scratch();
      let uses = 0;
      for (const [clauses, more] of [
        // Eureka's threshold would not come down to these short clauses in time.
        [multiplierMiter(5), preset === "eureka" ? { stackInterval: 100 } : {}],
        [pigeonhole(6), { chrono: true, chronoLevels: 0 }],
      ]) {
        const options = { preset, stages: true, ...more };
        const { proof, statistics } = solve(clauses, {
          engine: "wasm",
          options,
          proof: { format, encoding: "binary" },
        });
        const files = [file("f.cnf", clauses), file("proof", proof)];
        const { verified, output } = await runOutsideChecker(checker, ...files, { checkEveryStep: true });
        expect(verified, output).toBe(true);
        uses += statistics[HALLMARKS[preset]];
      }
      expect(uses).toBeGreaterThan(0);
    });
  });
}

test.skipIf(!existsSync("/dev/full")).concurrent.each([
  ["--help", 1],
  ["--version", 1],
  ["help solve", 1],
  ["check --help", 2],
])("`%s` fails if its text cannot be written", async (words, exitCode) => {
  const run = await qedsat(words.split(" "), { stdout: openSync("/dev/full", "w") });
  expect(run).toMatchObject({ exitCode, stderr: expect.stringMatching(/^qedsat: error: cannot write .*$/) });
});
