// A fast-check generator of formulas. Most are tiny, since faults seldom need more, and a few take
// some thousand conflicts. They shrink toward fewer clauses, or smaller members of their family.

import fc from "fast-check";
import { chainedFormula, mixedFormula, randomCardinality } from "./deep-formulas.js";
import {
  circuitMiter,
  factoring,
  multiplierMiter,
  parity,
  pigeonhole,
  randomFormula,
  schur,
  vanDerWaerden,
} from "./formulas.js";
import { twinMiter } from "./random-circuits.js";
import {
  AT_MOST_ONE_ENCODINGS,
  chessboard,
  encodedPigeons,
  plantedXors,
  sharedHoles,
  shuffled,
  tseitin,
  widePigeons,
} from "./structured.js";

type Formulas = fc.Arbitrary<number[][]>;

/** Clauses a variable at which about half of the random formulas of a width are satisfiable. */
const THRESHOLDS: Record<number, number> = { 3: 4.3, 4: 9.9, 5: 21.1 };

const between = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });

/** Repeated literals, tautologies, units and now and then the empty clause. */
function untidy(): Formulas {
  const literal = fc
    .tuple(between(1, 7), fc.boolean())
    .map(([variable, isNegated]) => (isNegated ? -variable : variable));
  const clause = fc.oneof(
    { arbitrary: fc.array(literal, { minLength: 1, maxLength: 5 }), weight: 200 },
    { arbitrary: fc.constant<number[]>([]), weight: 1 },
  );
  return fc.array(clause, { maxLength: 40, size: "max" });
}

function random(width: number, maxVariables: number): Formulas {
  return fc
    .tuple(between(width, maxVariables), fc.nat())
    .map(([variables, seed]) =>
      randomFormula(seed, variables, Math.round(THRESHOLDS[width] * variables), width),
    );
}

/** A family has few members, so they are shuffled, and most become near misses: a clause goes, or a sign flips. */
function varied(family: Formulas): Formulas {
  const damage = fc.constantFrom("none", "none", "drop", "drop", "flip");
  return fc.tuple(family, fc.nat(), damage, fc.nat()).map(([members, seed, kind, place]) => {
    const clauses = shuffled(members, seed);
    const at = place % clauses.length;
    if (kind === "none" || !clauses[at]?.length) return clauses;
    return kind === "drop"
      ? clauses.toSpliced(at, 1)
      : clauses.with(at, clauses[at].with(0, -clauses[at][0]));
  });
}

/** Parity and counting problems, of which half have one hole more or an even charge. */
export function sums(scale: 1 | 2): Formulas {
  const up = (min: number, ...maxima: [number, number]): fc.Arbitrary<number> =>
    between(min, maxima[scale - 1]);
  const spare = between(0, 1);
  return varied(
    fc.oneof(
      fc
        .tuple(fc.nat(), up(2, 6, 12), fc.constantFrom(2, 4, 4), fc.boolean())
        .map((choices) => tseitin(...choices)),
      fc
        .tuple(fc.nat(), up(5, 12, 30), between(-3, 3), between(2, 5))
        .map(([seed, variables, more, width]) => plantedXors(seed, variables, variables + more, width)),
      fc
        .tuple(up(2, 5, 7), spare, fc.constantFrom(...AT_MOST_ONE_ENCODINGS))
        .map(([holes, more, encoding]) => encodedPigeons(holes + 1, holes + more, encoding)),
      fc
        .tuple(up(3, 3, 4), spare, between(1, 2), between(1, 2))
        .map(([holes, more, needed, capacity]) =>
          sharedHoles(Math.floor((holes * capacity) / needed) + 1, holes + more, needed, capacity),
        ),
      fc.tuple(up(2, 4, 5), spare).map(([pigeons, more]) => widePigeons(pigeons, 2 * pigeons - 1 + more)),
      fc.tuple(up(2, 3, 4), fc.boolean()).map(([half, isSatisfiable]) => chessboard(2 * half, isSatisfiable)),
    ),
  );
}

/** `scale` is 1 for formulas of dozens of conflicts, and 2 for those of up to thousands. */
function families(scale: 1 | 2): Formulas {
  const up = (min: number, ...maxima: [number, number]): fc.Arbitrary<number> =>
    between(min, maxima[scale - 1]);
  const structured = fc.oneof(
    up(1, 4, 7).map(pigeonhole),
    up(1, 3, 5).map(multiplierMiter),
    fc.tuple(fc.nat(), up(2, 9, 22), fc.boolean()).map((choices) => parity(...choices)),
    fc.tuple(fc.nat(), up(2, 8, 20), up(1, 30, 200), fc.boolean()).map((choices) => circuitMiter(...choices)),
    fc.tuple(fc.nat(), up(3, 8, 20), up(1, 20, 150)).map((choices) => twinMiter(...choices)),
    fc.tuple(fc.nat(), up(2, 5, 10)).map(([product, bits]) => factoring(product % 4 ** bits, bits)),
  );
  const unstructured = fc.oneof(
    random(3, scale === 1 ? 50 : 160),
    random(4, 22 * scale),
    random(5, 14 * scale),
  );
  return fc.oneof(varied(structured), sums(scale), unstructured);
}

/** Two lengths of progressions, and the least number of integers that cannot avoid both. Easiest first. */
const VAN_DER_WAERDEN = [
  [3, 4, 18],
  [3, 5, 22],
  [3, 6, 32],
  [4, 4, 35],
  [3, 7, 46],
  [4, 5, 55],
  [3, 8, 58],
  [3, 9, 77],
];

/** Nearly all of these have conflicts in which minimization and shrinking remove literals. */
function deep(scale: 1 | 2): Formulas {
  const up = (min: number, ...maxima: [number, number]): fc.Arbitrary<number> =>
    between(min, maxima[scale - 1]);
  const progressions = fc.tuple(up(0, 3, 7), between(-3, 1)).map(([index, more]) => {
    const [first, second, numbers] = VAN_DER_WAERDEN[index];
    return vanDerWaerden(numbers + more, first, second);
  });
  return fc.oneof(
    varied(progressions),
    varied(up(10, 16, 38).map((numbers) => schur(numbers, numbers > 16 ? 4 : 3))),
    fc.tuple(fc.nat(), up(12, 30, 90), between(4, 7)).map((choices) => mixedFormula(...choices)),
    fc
      .tuple(
        fc.nat(),
        up(15, 40, 90),
        between(1, 8),
        scale === 1 ? between(1, 10) : fc.constantFrom(5, 30, 1100),
      )
      .map(([seed, variables, chains, length]) =>
        chainedFormula(seed, variables, length > 100 ? 2 : chains, length),
      ),
    fc
      .tuple(fc.nat(), up(12, 24, 60), between(2, 4))
      .map(([seed, variables, most]) =>
        randomCardinality(seed, variables, Math.round(0.8 * variables), most),
      ),
  );
}

/** For a solver whose proofs are checked, where each conflict is a test. */
export function arbitraryDeepFormulas({ onlySmall = false } = {}): Formulas {
  return fc.oneof(
    { arbitrary: arbitraryFormulas({ onlySmall }), weight: 2 },
    { arbitrary: deep(1), weight: 2 },
    { arbitrary: deep(2), weight: onlySmall ? 0 : 2 },
  );
}

export function arbitraryFormulas({ onlySmall = false } = {}): Formulas {
  return fc.oneof(
    { arbitrary: untidy(), weight: 4 },
    { arbitrary: families(1), weight: 14 },
    { arbitrary: deep(1), weight: 3 },
    { arbitrary: families(2), weight: onlySmall ? 0 : 2 },
  );
}
