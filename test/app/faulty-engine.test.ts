// The engine is not trusted. Each test makes it lie in one way, and expects no answer.

import { afterEach, expect, test, vi } from "vitest";
import { Refusal } from "../../checker/kernel/index.js";
import { Numbering } from "../../solver/host/numbering.js";
import { Search, SearchResult } from "../../solver/search-loop.js";
import { ReconstructionStack } from "../../solver/state/reconstruction.js";
import { pigeonhole, twinMiter } from "../support/formulas.js";
import { spoilHints } from "../support/hints.js";
import { solve } from "../support/solving.js";
import { FAILING, only, RING, SELF_SUBSUMED } from "../support/techniques.js";

afterEach(() => vi.restoreAllMocks());

test("a claim of unsatisfiability without a proof is refused", () => {
  vi.spyOn(Search.prototype, "run").mockReturnValue(SearchResult.Unsatisfiable);
  expect(() => solve([[1, 2]])).toThrow("the proof ends without the empty clause");
});

test("a wrong model is refused", () => {
  vi.spyOn(Search.prototype, "run").mockReturnValue(SearchResult.Satisfiable);
  expect(() => solve(pigeonhole(3))).toThrow("the model does not satisfy clause");
});

test("a model that leaves removed variables as they were is refused", () => {
  vi.spyOn(ReconstructionStack.prototype, "completeModel").mockReturnValue();
  expect(() => solve(RING, { options: only({ substitute: true }) })).toThrow(
    "the model does not satisfy clause",
  );
});

// Each lemma has a clause against it, or it would pass as RAT with any hints.
test.each([
  ["(deduced|minimized|shrunk)", pigeonhole(4), {}],
  ["selfSubsumed", [...SELF_SUBSUMED, [-2, -3, -4]], { subsume: true }],
  ["resolvent", pigeonhole(4), { eliminate: true }],
  ["equivalence", RING, { substitute: true }],
  ["failed", [...FAILING, [1, 5, 6]], { probe: true }],
  ["congruence", twinMiter(1, 6, 12), { congruence: true }],
])("a step that lacks a hint is refused, with its technique: %s", (origin, clauses, options) => {
  spoilHints((hints) => hints.ids.pop());
  expect(() => solve(clauses, { options: only(options) })).toThrow(
    new RegExp(`^step \\d+(, hint \\d+)?: .* \\(technique: ${origin}\\)$`),
  );
});

test("the refutation of some other formula is refused", () => {
  const translate = Numbering.prototype.translate;
  vi.spyOn(Numbering.prototype, "translate").mockImplementation(function (literals, into) {
    translate.call(
      this,
      literals.map((literal, at) => (at === 0 ? -literal : literal)),
      into,
    );
  });
  expect(() => solve([[1], [1]])).toThrow(Refusal);
});
