import { expect, test } from "vitest";
import { solveSync } from "../../api/index.js";
import { pigeonhole } from "../support/formulas.js";

const search = (settings) =>
  solveSync(pigeonhole(9), { simplify: false, conflictLimit: 3000, ...settings }).statistics;

test.each([[[]], [[500, -501]]])(
  "random decisions come in bursts under the assumptions %j",
  (assumptions) => {
    const { decisions, randomDecisions } = search({ assumptions });
    expect(randomDecisions).toBeGreaterThan(0);
    expect(randomDecisions).toBeLessThan(decisions / 10);
    expect(search({ assumptions, randomDecisions: false }).randomDecisions).toBe(0);
  },
);
