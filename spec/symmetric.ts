// Formulas with much symmetry. Each family has satisfiable members too.

import fc from "fast-check";
import { below, distinctBelow, randomSign, range, renaming, seededRandom } from "./random.js";
import { shuffled } from "./structured.js";

const pairsBelow = (count: number): [number, number][] =>
  range(count).flatMap((second) => range(second).map((first): [number, number] => [first, second]));

/** Numbers the variables of a formula as they are first named. */
function variables(): (...name: (string | number)[]) => number {
  const numbers = new Map<string, number>();
  return (...name) => numbers.get(name.join()) ?? numbers.set(name.join(), numbers.size + 1).size;
}

/** A graph has a clique of this size, and a colouring. That is unsatisfiable with fewer colours than the clique's size. */
export function cliqueColouring(vertices: number, clique: number, colours: number): number[][] {
  const variable = variables();
  const inClique = (place: number, vertex: number): number => variable("clique", place, vertex);
  const hasColour = (vertex: number, colour: number): number => variable("colour", vertex, colour);
  return [
    ...range(clique).map((place) => range(vertices).map((vertex) => inClique(place, vertex))),
    ...range(vertices).flatMap((vertex) => [
      range(colours).map((colour) => hasColour(vertex, colour)),
      ...pairsBelow(clique).map((places) => places.map((place) => -inClique(place, vertex))),
    ]),
    ...pairsBelow(vertices).flatMap(([one, other]) => {
      const edge = variable("edge", one, other);
      return [
        ...pairsBelow(clique).flatMap(([first, second]) => [
          [-inClique(first, one), -inClique(second, other), edge],
          [-inClique(second, one), -inClique(first, other), edge],
        ]),
        ...range(colours).map((colour) => [-edge, -hasColour(one, colour), -hasColour(other, colour)]),
      ];
    }),
  ];
}

/** Each pigeon has the number of its hole in binary. */
export function binaryPigeons(pigeons: number, holes: number): number[][] {
  const bits = Math.max(1, Math.ceil(Math.log2(holes)));
  const isNotIn = (pigeon: number, hole: number): number[] =>
    range(bits).map((bit) => ((hole >> bit) & 1 ? -1 : 1) * (pigeon * bits + bit + 1));
  return range(2 ** bits).flatMap((hole) =>
    hole < holes
      ? pairsBelow(pigeons).map((pair) => pair.flatMap((pigeon) => isNotIn(pigeon, hole)))
      : range(pigeons).map((pigeon) => isNotIn(pigeon, hole)),
  );
}

/** A graph has neither a clique of the one size nor an independent set of the other. */
export function ramsey(vertices: number, clique: number, independent: number): number[][] {
  const edge = variables();
  const subsets = (size: number, from = 0): number[][] =>
    size === 0
      ? [[]]
      : range(vertices - from).flatMap((skip) =>
          subsets(size - 1, from + skip + 1).map((rest) => [from + skip, ...rest]),
        );
  const edgesOf = (set: number[]): number[] =>
    pairsBelow(set.length).map(([one, other]) => edge(set[one], set[other]));
  return [
    ...subsets(clique).map((set) => edgesOf(set).map((each) => -each)),
    ...subsets(independent).map(edgesOf),
  ];
}

/** Random clauses with all their images under a random permutation of the literals, which may flip signs. */
export function plantedSymmetry(seed: number, count: number, seeds: number): number[][] {
  const random = seededRandom(seed);
  const permuted = renaming(1 + below(random, 2 ** 30), count);
  const clauses = new Map<string, number[]>();
  for (const _ of range(seeds)) {
    let clause = distinctBelow(random, count, 2 + below(random, 3)).map((index) =>
      randomSign(random, index + 1),
    );
    for (; !clauses.has(clause.toSorted().join()); clause = clause.map(permuted))
      clauses.set(clause.toSorted().join(), clause);
  }
  return [...clauses.values()];
}

/** For fast-check. Some have a unit, a repeated literal, a tautology or a repeated clause, which a witness must answer for. */
export function arbitrarySymmetricFormulas(): fc.Arbitrary<number[][]> {
  const between = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });
  const families = fc.oneof(
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.nat(), between(4, 12), between(1, 8))
        .map((choices) => plantedSymmetry(...choices)),
    },
    {
      weight: 1,
      arbitrary: fc
        .tuple(between(3, 6), between(2, 4), between(2, 4))
        .map((sizes) => cliqueColouring(...sizes)),
    },
    { weight: 1, arbitrary: fc.tuple(between(2, 7), between(2, 7)).map((sizes) => binaryPigeons(...sizes)) },
    {
      weight: 1,
      arbitrary: fc.tuple(between(4, 9), between(3, 3), between(3, 4)).map((sizes) => ramsey(...sizes)),
    },
  );
  return fc.tuple(families, fc.nat(), between(0, 7)).map(([family, seed, untidiness]) => {
    const [first, ...others] = shuffled(family, seed);
    const extras = [[[first[0]]], [[...first, first[0]]], [[...first, -first[0]]], [first]];
    return [first, ...others, ...(extras[untidiness] ?? [])];
  });
}
