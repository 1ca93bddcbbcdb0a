// The fuzzer, the header and the summary together, on the example solver and its planted faults.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { beforeAll, describe, expect, test } from "vitest";
import { Summary } from "../../tools/explain/summary.js";
import { readCases } from "../../tools/explain/trail-file.js";
import { fuzzSolver, quoteCommand, SolverCommand } from "../../tools/fuzz/index.js";
import { compile, hasCompiler } from "../support/c-compiler.js";
import { scratch } from "../support/command.js";
import { vanDerWaerden } from "../support/formulas.js";
import { projectPath } from "../support/paths.js";

const FAULTS = ["poison", "depth", "long-reason", "stale-mark", "shrink", "vivify"];

describe.skipIf(!hasCompiler)("the example solver", () => {
  let solver: string;
  beforeAll(async () => {
    const folder = mkdtempSync(join(tmpdir(), "qedsat-test-"));
    solver = await compile(projectPath("examples/tiny-cdcl.c"), join(folder, "tiny-cdcl"));
    return () => rmSync(folder, { recursive: true });
  });

  /** Stops at a fault, before it is reduced. */
  function campaign(flags, { seed = 1, jobs = 1, runs = 100 } = {}) {
    const stop = new AbortController();
    const command = new SolverCommand(quoteCommand([solver, ...flags, "{formula}", "{proof}"]));
    const settings = { timeout: 60, small: true, jobs, onFault: () => stop.abort() };
    return fuzzSolver(command, { ...settings, seed, runs, signal: stop.signal, pause: async () => {} });
  }

  async function summaryOf(flags, formula) {
    const file = scratch();
    await execa(solver, [...flags, `--trails=${file("log.jsonl")}`, file("f.cnf", formula)], {
      reject: false,
    });
    const summary = new Summary();
    for await (const logged of readCases(file("log.jsonl"), expect.fail)) summary.add(logged);
    return summary;
  }

  test("passes when no fault is planted", async () => {
    const { tally, findings } = await campaign([]);
    expect([findings, tally.formulas]).toEqual([[], 100]);
    expect(tally.lemmas).toBeGreaterThan(1000);

    const { counts, isClean } = await summaryOf([], vanDerWaerden(32, 3, 6));
    expect(Math.min(counts.trails, counts.vivifications)).toBeGreaterThan(0);
    expect([isClean, counts.sound]).toEqual([true, counts.trails + counts.vivifications]);
  });

  test.each(FAULTS)("is caught with the fault %s on three seeds, and its log shows it", async (fault) => {
    const flags = [`--fault=${fault}`];
    const caught = [];
    for (const seed of [1, 2, 3]) caught.push(...(await campaign(flags, { seed, runs: 500 })).findings);
    const expected = { kind: "invalid proof", detail: expect.stringMatching(/the (lemma|empty clause)/) };
    expect(caught).toMatchObject([expected, expected, expected]);

    const [shortest] = caught.map(({ text }) => text).sort((first, second) => first.length - second.length);
    const { counts } = await summaryOf(flags, shortest);
    expect([counts.unsound + counts.notRup > 0, counts.invalid]).toEqual([true, 0]);
  });

  test("fails on the same formula on any number of jobs", async () => {
    const alone = await campaign(["--fault=vivify"]);
    expect(alone.findings).toHaveLength(1);
    expect((await campaign(["--fault=vivify"], { jobs: 4 })).findings).toEqual(alone.findings);
  });
});
