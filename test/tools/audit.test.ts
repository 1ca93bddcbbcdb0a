import { afterEach, expect, test, vi } from "vitest";
import { AuditFailure, auditor } from "../../app/audit.js";
import { parseOptions } from "../../solver/host/schema.js";
import { Minimizer } from "../../solver/learning/minimize.js";
import { Shrinker } from "../../solver/learning/shrink.js";
import { PRESET_NAMES } from "../../solver/presets.js";
import { explain } from "../../tools/explain/stages.js";
import { fuzzOwn } from "../../tools/fuzz/own.js";
import { parseCase } from "../../tools/trail-case.js";
import { multiplierMiter, randomFormula } from "../support/formulas.js";
import { spoilHints } from "../support/hints.js";
import { solve } from "../support/solving.js";

afterEach(() => vi.restoreAllMocks());

function audit(clauses, options) {
  const { onLearning } = auditor(parseOptions(options));
  const counted = vi.fn(onLearning);
  const answer = solve(clauses, {
    options,
    check: false,
    conflictLimit: 300,
    traceListener: { onLearning: counted },
  });
  expect(counted).toHaveBeenCalledTimes(answer.statistics.conflicts);
  return answer;
}

test.each(PRESET_NAMES)(
  "each conflict of the preset %s is as defined, with and without interleaved levels",
  (preset) => {
    expect(audit(multiplierMiter(4), { preset }).statistics.conflicts).toBeGreaterThan(100);
    const { statistics } = audit(randomFormula(1, 120, 520), { preset, chrono: true, chronoLevels: 0 });
    expect(statistics.chronoBacktracks).toBeGreaterThan(10);
  },
);

function failureOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof AuditFailure) return error;
    throw error;
  }
}

test("a sound but incomplete engine is a breach, whose evidence is a trail file that shows it", () => {
  vi.spyOn(Minimizer.prototype, "isImplied").mockReturnValue(false);
  const { message, evidence } = failureOf(() => audit(multiplierMiter(4), { shrink: "none", fraig: false }));
  vi.restoreAllMocks();
  expect(message).toMatch(/^conflict \d+: .* keeps the redundant literal -?\d+ \(Theorem 16\)$/);
  const { learned } = explain(parseCase(JSON.parse(JSON.stringify(evidence)), "evidence", expect.fail).given);
  expect(learned.sound).toBe(true);
  expect(learned.redundant).not.toEqual([]);
});

test("an engine that is complete but does not shrink is a breach too", () => {
  vi.spyOn(Shrinker.prototype, "shrinkSlice").mockReturnValue(false);
  expect(failureOf(() => audit(multiplierMiter(4), { fraig: false })).message).toContain(
    "which the definition gives",
  );
});

test("explain gives no clause that does not follow", () => {
  vi.spyOn(Minimizer.prototype, "isImplied").mockReturnValue(true);
  const trail = [{ literal: 1 }, { literal: 2, reason: [2, -1] }, { literal: 3, reason: [3, -1] }];
  expect(failureOf(() => explain({ trail, clause: [-2, -3] })).message).toContain("does not follow");
});

const campaign = { seed: 1, runs: 300, signal: new AbortController().signal, pause: async () => {} };

test("the fuzzer finds an incomplete minimizer in the engine, and reduces the trail", async () => {
  vi.spyOn(Minimizer.prototype, "minimizeSlice").mockReturnValue(undefined);
  const [finding] = (await fuzzOwn(campaign)).findings;
  expect(finding).toMatchObject({ kind: "wrong clause", ending: ".json" });
  expect(JSON.parse(finding.text).trail.length).toBeLessThanOrEqual(4);
});

test("the fuzzer finds a dropped hint in the engine, and reduces the formula", async () => {
  spoilHints(({ ids, trail }) => {
    // The hints of local solvers, which have these sizes, never reach the checker.
    if (ids.size > 2 && ![32, 256, 512, 2048].includes(trail.variables)) ids.pop();
  });
  const [finding] = (await fuzzOwn(campaign)).findings;
  expect(finding).toMatchObject({
    kind: "refused by the checker",
    ending: ".cnf",
    settings: { engine: "js" },
  });
  expect(finding.text.split("\n").length).toBeLessThan(15);
});
