// The papers' worked examples, on the engine's own code.

import { expect, test } from "vitest";
import { isRedundant } from "../../spec/redundancy.js";
import { LOCAL, MIN_ALL_UIP, named, RECURSIVE, SHRINK } from "../support/trails.js";

test("Sörensson and Biere: local minimization removes i, and recursive minimization h too", () => {
  const { deduce, shorten } = named(`
    b<
    c d<c e<d,b
    f g<f h<e,g i<h
    k l<k
    r s<l,r t<d,g,s y<h,i,t x<s z<x`);
  expect(deduce("y z")).toBe("d g h i s");
  expect(shorten("d g h i s", LOCAL)).toBe("d g h s");
  expect(shorten("d g h i s", RECURSIVE)).toBe("d g s");
});

// The graph is our own, made to behave as the examples say of the paper's Figure 1. Example 11
// prints a result without C3, against its own words; we follow the words.
const FIGURE = named("A1 A2 A3 B3<A3 C3<A3,A2 A4 B4<A4,B3 C4<A4 A5");

test("Example 11: min-alluip takes level 4 to A4, and C3 stays since it would bring in level 2", () => {
  expect(FIGURE.shorten("B3 C3 B4 C4 A5", MIN_ALL_UIP)).toBe("B3 C3 A4 A5");
});

test("Example 12: Algorithm 4 fails on level 3, and shrinks level 4", () => {
  expect(FIGURE.shorten("B3 C3 B4 C4 A5", RECURSIVE)).toBe("B3 C3 B4 C4 A5");
  expect(FIGURE.shorten("B3 C3 B4 C4 A5", SHRINK)).toBe("B3 C3 A4 A5");
});

test("Example 15: as printed nothing happens; with A2 in the clause, B2 goes because B1 is redundant", () => {
  const { shorten } = named("A1 B1<A1 A2 B2<B1,A2 A3");
  expect(shorten("A1 B2 A3", SHRINK)).toBe("A1 B2 A3");
  expect(shorten("A1 A2 B2 A3", LOCAL)).toBe("A1 A2 B2 A3");
  expect(shorten("A1 A2 B2 A3", { ...SHRINK, minimize: "none" })).toBe("A1 A2 B2 A3");
  expect(shorten("A1 A2 B2 A3", RECURSIVE)).toBe("A1 A2 A3");
  expect(shorten("A1 A2 B2 A3", SHRINK)).toBe("A1 A2 A3");
});

test("Example 17: only min-alluip finds the smaller clause", () => {
  const { shorten } = named("A1 B1<A1 C1<B1 A2 B2<A2 C2<B2,B1 A3");
  expect(shorten("C1 B2 C2 A3", RECURSIVE)).toBe("C1 B2 C2 A3");
  expect(shorten("C1 B2 C2 A3", SHRINK)).toBe("C1 B2 C2 A3");
  expect(shorten("C1 B2 C2 A3", MIN_ALL_UIP)).toBe("B1 B2 A3");
});

test("Theorem 13 does not hold of the deduced clause alone", () => {
  const { trail, negated, shorten } = named("A1 B1<A1 C1<A1 A2");
  expect(shorten("B1 C1 A2", SHRINK)).toBe("A1 A2");
  expect(isRedundant(trail, negated("B1 C1 A2"), negated("B1")[0])).toBe(false);
});

test("criterion 1 follows a level to its new UIP", () => {
  expect(named("A1 X1<A1 B1<A1 C1<A1 A2 B2<A2,X1 A3").shorten("B1 C1 A2 B2 A3", SHRINK)).toBe("A1 A2 A3");
});

test("criterion 3 holds at depth 0 only", () => {
  expect(named("A1 B1<A1 A2 B2<A2,B1 A3").shorten("A1 A2 B2 A3", RECURSIVE)).toBe("A1 A2 A3");
});

test("a literal that was kept does not poison those that depend on it", () => {
  expect(named("A1 B1<A1 C1<B1 A2").shorten("B1 C1 A2", RECURSIVE)).toBe("B1 A2");
});
