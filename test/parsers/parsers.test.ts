// The first seeds of each target of `npm run test:parsers`.

import { expect, test } from "vitest";
import { range } from "../../spec/random.js";
import { RUNS_FACTOR, SEED } from "../support/property.js";
import { lacksProgram, tryInput } from "./targets.js";

const INPUTS = { dimacs: 1000, wcnf: 700, opb: 700, proofs: 160, xz: 200 };

for (const [target, inputs] of Object.entries(INPUTS))
  test.skipIf(lacksProgram(target))(`${target}: odd input is read as it is meant, or refused`, async () => {
    const count = inputs * RUNS_FACTOR;
    let accepted = 0;
    for (const seed of range(count).map((index) => (SEED - 1) * count + index + 1)) {
      const isAccepted = await tryInput(target, seed).catch((cause) => {
        throw new Error(`${target} fails at seed ${seed}`, { cause });
      });
      accepted += Number(isAccepted);
    }
    // Otherwise the inputs have stopped reaching one of the two outcomes.
    expect(accepted / count).toBeGreaterThan(0.05);
    expect(accepted / count).toBeLessThan(0.8);
  });
