// The limits are made small here, so that both sides of each can be tried. The benchmark meets the real ones.

import { expect, test, vi } from "vitest";
import { LimitError } from "../../base/errors.js";
import { ProjectionReader } from "../../checker/kernel/readers/projection.js";
import { SolutionReader } from "../../checker/kernel/readers/solution.js";
import { StepReader } from "../../proof/steps/reader.js";
import { dimacsReader } from "../support/dimacs.js";
import { bytesOf } from "./chunks.js";

const LIMIT = vi.hoisted(() => 1000);

vi.mock("../../checker/kernel/readers/limits.js", async (original) => ({
  ...(await original<object>()),
  MAX_LIST_LENGTH: LIMIT,
  MAX_UNDECLARED_NUMBERS: 2 * LIMIT,
  MAX_QUERIES: LIMIT,
  MAX_ASSUMPTIONS: LIMIT,
  MAX_PROJECTED: LIMIT,
  MAX_SPARE_LITERALS: LIMIT,
}));

const ignore = () => {};
const sink = { add: ignore, delete: ignore };
const formula = (options) => () => dimacsReader({ name: "f", ...options });

test.each([
  ["a clause", formula({}), "p cnf 1 1\n", "1 "],
  ["clauses past the header's count", formula({}), "p cnf 1 1\n1 0\n", "1 0\n"],
  ["clauses without a header", formula({}), "", "1 0\n"],
  ["clauses that fill the memory", formula({ maxBytes: 8 * LIMIT }), "p cnf 1 9999\n", "1 0\n"],
  ["clauses of iCNF", formula({ alsoReads: "icnf" }), "p inccnf\n", "1 0\n"],
  ["queries", formula({ alsoReads: "icnf" }), "p inccnf\n", "a 0\n"],
  ["a cube", formula({ alsoReads: "cubes" }), "a ", "1 "],
  ["a projection", () => new ProjectionReader("f"), "c ind ", "1 "],
  ["a model", () => new SolutionReader("f", 1), "v 1 ", "1 "],
  ["a text lemma", () => StepReader.drat("text", sink), "", "1 "],
  ["a binary deletion", () => StepReader.drat("binary", sink), "d", "\x02"],
  ["text hints", () => StepReader.lrat("text", sink), "2 0 ", "1 "],
  ["binary hints", () => StepReader.lrat("binary", sink), "a\x04\0", "\x02"],
  ["hints past 32 bits", () => StepReader.lrat("text", sink), "2 0 ", "4294967296 "],
])("%s: the limit is read, and one more is refused at once", (_, newReader, opening, item) => {
  const reading = (count: number) => () => newReader().push(bytesOf(opening + item.repeat(count)));
  expect(reading(LIMIT)).not.toThrow();
  expect(reading(LIMIT + 1)).toThrow(/past the limit of [12]000/);
});

test("a step that is too long is no fault of the proof", () => {
  expect(() => StepReader.drat("text", sink).push(bytesOf("1 ".repeat(LIMIT + 1)))).toThrow(LimitError);
});

test("queries that have been taken count toward no limit", () => {
  const reader = formula({ alsoReads: "icnf" })();
  reader.push(bytesOf("p inccnf\n"));
  for (let round = 0; round < 3; round++) {
    reader.push(bytesOf("a 1 0\n".repeat(LIMIT)));
    expect([...reader.takeQueries()]).toHaveLength(LIMIT);
  }
});
