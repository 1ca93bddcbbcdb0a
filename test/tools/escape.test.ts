import fc from "fast-check";
import { expect, test } from "vitest";
import { arbitraryConflicts, MEDIUM_TRAILS, SMALL_TRAILS } from "../../spec/arbitrary-trails.js";
import { firstUip } from "../../spec/minimize.js";
import { entails, satisfies } from "../../spec/semantics.js";
import { Trail } from "../../spec/trail.js";
import { describeUnsound, judgeLearned } from "../../tools/explain/judgement.js";
import { parseCase } from "../../tools/trail-case.js";
import { forAll } from "../support/property.js";
import { named } from "../support/trails.js";

const UNASSIGNED = 1_000_000;

/** Learned clauses as faults make them: literals of the deduced clause are lost, and any others come in. */
function forAllLearned(shape, runs, claim) {
  const picks = fc.array(fc.nat(), { maxLength: 3 });
  let unsound = 0;
  forAll(fc.tuple(arbitraryConflicts(shape), picks, picks, fc.boolean()), runs, (drawn) => {
    const [{ trail: entries, conflict }, lost, added, isConflict] = drawn;
    const trail = new Trail(entries);
    const deduced = firstUip(trail, conflict);
    const strays = [UNASSIGNED, ...entries.flatMap(({ literal }) => [-literal, -literal, literal])];
    const learned = [
      ...deduced.filter((_, index) => !lost.some((pick) => pick % deduced.length === index)),
      ...added.map((pick) => strays[pick % strays.length]),
    ];
    const given = isConflict ? { conflict } : { clause: deduced };
    const verdict = judgeLearned(trail, { trail: entries, ...given }, learned);
    if (!verdict.sound) unsound++;
    claim({ trail, deduced, learned, verdict, known: [...trail.reasons(), isConflict ? conflict : deduced] });
  });
  expect(unsound).toBeGreaterThan(runs / 4);
}

test("a clause is called unsound exactly if the truth table says so, and so is its cut-down trail", () => {
  forAllLearned(SMALL_TRAILS, 300, ({ learned, verdict, known }) => {
    expect(verdict.sound).toBe(entails(known, learned));
    if (verdict.sound) return;
    const { trail, given } = parseCase(JSON.parse(JSON.stringify(verdict.reduced)), "reduced", expect.fail);
    expect(entails([...trail.reasons(), given.clause], given.learned)).toBe(false);
    expect(judgeLearned(trail, given, given.learned).dropped).toBe(verdict.dropped);
  });
});

test("the counterexample satisfies the reasons and the premise, and falsifies the learned clause", () => {
  forAllLearned(MEDIUM_TRAILS, 500, ({ learned, verdict, known }) => {
    if (verdict.sound) return;
    const negation = learned.map((literal) => [-literal]);
    expect(satisfies([...known, ...negation], verdict.counterexample)).toBe(true);
  });
});

test("the path leads by reasons from a dropped literal to a decision, and never meets the learned clause", () => {
  forAllLearned(MEDIUM_TRAILS, 500, ({ trail, deduced, learned, verdict: { sound, dropped, path } }) => {
    if (sound) return;
    expect(deduced).toContain(dropped);
    expect(path[0]).toBe(dropped);
    for (const [index, next] of path.slice(1).entries())
      expect(trail.antecedents(path[index])).toContain(next);
    expect(trail.isDecision(path.at(-1))).toBe(true);
    expect(path.filter((literal) => learned.includes(literal))).toEqual([]);
  });
});

function judged(text, clause, learned) {
  const { trail, negated } = named(text);
  const verdict = judgeLearned(trail, { trail: trail.entries, clause: negated(clause) }, negated(learned));
  return { trail, negated, verdict };
}

test("a literal that only relied on the wrongly dropped one is not blamed", () => {
  const { negated, verdict } = judged("a b<a c<b d", "c b d", "d");
  expect(verdict.path).toEqual(negated("b a"));
});

test("a long path is shown by its ends", () => {
  const chain = Array.from({ length: 99 }, (_, index) => `x${index + 1}<x${index}`);
  const { trail, verdict } = judged(`x0 ${chain.join(" ")} d`, "x99 d", "d");
  const steps = describeUnsound(trail, verdict).filter((line) => line.startsWith("  "));
  expect([steps.length, steps[0], steps[12], steps[24]]).toEqual([
    25,
    "  -100 has the reason (100 -99), with -99",
    "  ... 76 more reasons",
    "  -1 is a decision, and not in the learned clause",
  ]);
});
