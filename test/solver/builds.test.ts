// Simplification must not tell the two builds apart.

import { expect, test } from "vitest";
import { LARGER, play, script } from "../support/calls.js";
import { multiplierMiter } from "../support/formulas.js";
import { ENCODINGS, ENGINES, solve } from "../support/solving.js";
import { GADGETS, only, sideBySide, TECHNIQUES } from "../support/techniques.js";

test.each(TECHNIQUES)("with %j, both builds write the same bytes", (technique, counter) => {
  const clauses = sideBySide(GADGETS, multiplierMiter(4));
  const options = only({ ...technique, simplifyInterval: 10 });
  const [wasm, js] = ENGINES.map((engine) => solve(clauses, { engine, options, proof: ENCODINGS[3] }));
  expect(wasm).toMatchObject({ status: "unsat", certified: true, engine: "wasm", statistics: js.statistics });
  expect(wasm.statistics[counter]).toBeGreaterThan(0);
  expect(wasm.proof.equals(js.proof)).toBe(true);
});

test("both builds give the same results while variables go and come back", () => {
  for (let seed = 0; seed < 10; seed++) {
    const [wasm, js] = ENGINES.map((engine) =>
      play(script(seed, LARGER), { engine, seed, lucky: false }).turns.map(({ result }) => result),
    );
    expect(
      wasm.map((result) => ({ ...result, engine: "js" })),
      `seed ${seed}`,
    ).toEqual(js);
    expect(wasm.at(-1).engine).toBe("wasm");
    expect(wasm.at(-1).statistics.restoredVariables).toBeGreaterThan(0);
  }
});
