import { expect, onTestFinished, test, vi } from "vitest";
import { solving } from "../../app/single-session.js";
import { runToEnd } from "../../base/task.js";
import { parseOptions } from "../../solver/host/schema.js";
import { pigeonhole, toFormula } from "../support/formulas.js";

function solveWithSlicesOf(milliseconds) {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += milliseconds));
  onTestFinished(() => clock.mockRestore());
  const slices = [];
  const answer = runToEnd(
    solving(toFormula(pigeonhole(7)), {
      options: parseOptions({ reduceInterval: 20 }),
      engine: "js",
      check: true,
      proof: { format: "lrat", encoding: "text", write: (bytes) => slices.push(bytes.slice()) },
    }),
  );
  return { answer, proof: Buffer.concat(slices).toString(), sliceCount: slices.length };
}

test("slow slices are kept short, and that changes neither the search nor the proof", () => {
  const [fast, slow] = [0, 1000].map(solveWithSlicesOf);
  expect(slow.sliceCount).toBeGreaterThan(2 * fast.sliceCount);
  expect(slow.answer).toEqual(fast.answer);
  expect(slow.proof).toBe(fast.proof);
});
