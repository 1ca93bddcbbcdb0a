// Theorems are numbered as in Fleury and Biere. `shortened` and `engine` are the engine's own code.

import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { LARGE_TRAILS, MEDIUM_TRAILS, SMALL_TRAILS } from "../../spec/arbitrary-trails.js";
import { isRedundantByRewriting, rewritesAway } from "../../spec/horn.js";
import { minimizeLocally, minimizeRecursively } from "../../spec/minimize.js";
import { isRedundant, isRedundantByTruthTable } from "../../spec/redundancy.js";
import { entails } from "../../spec/semantics.js";
import { without } from "../../spec/trail.js";
import { forAll } from "../support/property.js";
import { forAllTrails, LOCAL, load, MIN_ALL_UIP, NO_CRITERIA, RECURSIVE, SHRINK } from "../support/trails.js";

test("analysis gives the first-UIP clause", () => {
  forAllTrails(MEDIUM_TRAILS, 1000, ({ engine, conflict, deduced }) => {
    expect(engine.deduce(conflict)).toEqual(deduced);
  });
});

test("Theorem 2: what is left of the deduced clause is conflicting and entailed", () => {
  forAllTrails(SMALL_TRAILS, 500, ({ trail, deduced, shortened }) => {
    for (const method of [LOCAL, RECURSIVE, SHRINK, MIN_ALL_UIP]) {
      const learned = shortened(deduced, method);
      expect(learned.filter((literal) => !trail.isFalse(literal))).toEqual([]);
      expect(entails([...trail.reasons(), deduced], learned)).toBe(true);
    }
  });
});

test("Theorem 3: removing a redundant literal changes no other literal's verdict", () => {
  forAllTrails(MEDIUM_TRAILS, 500, ({ trail, deduced, shortened }) => {
    for (const literal of deduced.filter((member) => isRedundant(trail, deduced, member))) {
      expect(shortened(without(deduced, literal), RECURSIVE)).toEqual(shortened(deduced, RECURSIVE));
    }
  });
});

test("Theorem 5: an atom follows from a satisfiable Horn formula exactly if it rewrites away", () => {
  const atom = fc.integer({ min: 1, max: 5 });
  const rule = fc
    .tuple(atom, fc.array(atom, { maxLength: 2 }))
    .map(([head, body]) => [head, ...body.map((other) => -other)]);
  forAll(fc.tuple(fc.array(rule, { maxLength: 9 }), atom), 1000, ([horn, goal]) => {
    expect(rewritesAway(horn, goal)).toBe(entails(horn, [goal]));
  });
});

test("Theorem 6: Algorithm 1, the rewriting system and the engine remove the same literals", () => {
  forAllTrails(MEDIUM_TRAILS, 500, ({ trail, deduced, shortened }) => {
    const byRewriting = deduced.filter((literal) => !isRedundantByRewriting(trail, deduced, literal));
    expect(minimizeRecursively(trail, deduced)).toEqual(byRewriting);
    expect(shortened(deduced, RECURSIVE)).toEqual(byRewriting);
  });
});

test("Theorem 7: the engine removes exactly the semantically redundant literals", () => {
  forAllTrails(SMALL_TRAILS, 1000, ({ trail, conflict, deduced, shortened }) => {
    for (const clause of [deduced, trail.sorted(conflict)]) {
      const needed = clause.filter((literal) => !isRedundantByTruthTable(trail, clause, literal));
      expect(shortened(clause, RECURSIVE)).toEqual(needed);
    }
  });
});

test("Theorem 7 on large trails, by forward chaining", () => {
  forAllTrails(LARGE_TRAILS, 150, ({ trail, deduced, shortened }) => {
    expect(shortened(deduced, RECURSIVE)).toEqual(
      deduced.filter((literal) => !isRedundant(trail, deduced, literal)),
    );
  });
});

test("Theorem 8: only the literals strictly before a literal decide whether it is redundant", () => {
  forAllTrails(MEDIUM_TRAILS, 300, ({ trail, deduced, shortened }) => {
    const kept = shortened(deduced, RECURSIVE);
    for (const [index, literal] of deduced.entries()) {
      const before = deduced.slice(0, index);
      expect(isRedundant(trail, before, literal)).toBe(!kept.includes(literal));
      expect(shortened([...before, literal], RECURSIVE).includes(literal)).toBe(kept.includes(literal));
    }
  });
});

test("Theorem 9: no literal that meets a poison criterion is redundant", () => {
  forAllTrails(MEDIUM_TRAILS, 300, ({ trail, deduced, shortened }) => {
    for (const literal of trail.entries
      .map((entry) => -entry.literal)
      .filter((other) => trail.level(other) > 0)) {
      // No other literal on its level is criteria 2 and 3; none before it is criterion 1.
      const others = without(trail.slice(deduced, trail.level(literal)), literal);
      if (others.some((other) => trail.position(other) < trail.position(literal))) continue;
      expect(isRedundant(trail, deduced, literal)).toBe(false);
      expect(shortened([...deduced, literal], { ...RECURSIVE, ...NO_CRITERIA })).toContain(literal);
    }
  });
});

test("Theorem 9: so the engine's clause is the same without any one criterion, or without all", () => {
  const settings = [NO_CRITERIA, ...Object.keys(NO_CRITERIA).map((name) => ({ [name]: false }))];
  forAllTrails(MEDIUM_TRAILS, 300, ({ deduced, shortened }) => {
    for (const method of [LOCAL, RECURSIVE, SHRINK]) {
      for (const off of settings)
        expect(shortened(deduced, { ...method, ...off })).toEqual(shortened(deduced, method));
    }
  });
});

test("Theorem 10: root literals are redundant, so it makes no difference that a reason has them", () => {
  forAllTrails(MEDIUM_TRAILS, 500, ({ trail, conflict, deduced, engine, shortened }) => {
    const isAboveRoot = (literal) => trail.level(literal) > 0;
    for (const { literal } of trail.entries)
      if (!isAboveRoot(literal)) expect(isRedundant(trail, [], -literal)).toBe(true);
    expect(engine.deduce(conflict).every(isAboveRoot)).toBe(true);
    const rootless = load(
      trail.entries
        .filter(({ literal }) => isAboveRoot(literal))
        .map(({ literal, reason }) => ({ literal, reason: reason?.filter(isAboveRoot) })),
    );
    for (const method of [LOCAL, RECURSIVE, SHRINK, MIN_ALL_UIP]) {
      expect(shortened(deduced, method)).toEqual(rootless.shortened(deduced, method));
    }
  });
});

test("local minimization is as Sörensson and Biere define it", () => {
  forAllTrails(MEDIUM_TRAILS, 500, ({ trail, deduced, shortened }) => {
    expect(shortened(deduced, LOCAL)).toEqual(minimizeLocally(trail, deduced));
  });
});

test("confluence: neither the order of the literals nor the clauses before change the result", () => {
  forAllTrails(MEDIUM_TRAILS, 300, ({ conflict, deduced, engine, shortened }) => {
    for (const method of [LOCAL, RECURSIVE, SHRINK, MIN_ALL_UIP]) {
      const shorten = engine.shortener({ ...DEFAULT_OPTIONS, ...method });
      shorten(conflict);
      for (const start of deduced.keys()) {
        const rotated = [...deduced.slice(start), ...deduced.slice(0, start)];
        expect(shorten(start % 2 ? rotated : rotated.reverse())).toEqual(shortened(deduced, method));
      }
    }
  });
});
