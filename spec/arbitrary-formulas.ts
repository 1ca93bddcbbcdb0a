// A fast-check generator of formulas. Most are tiny, since faults seldom need more, and a few take
// some thousand conflicts. They shrink toward fewer clauses, or smaller members of their family.

import fc from "fast-check";
import { circuitMiter, factoring, multiplierMiter, parity, pigeonhole, randomFormula } from "./formulas.js";
import { renaming } from "./random.js";
import { twinMiter } from "./random-circuits.js";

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

/** A family has few members, so they are renamed, and half of them lose a clause. */
function varied(family: Formulas): Formulas {
  return fc.tuple(family, fc.nat(), fc.option(fc.nat(), { freq: 2 })).map(([clauses, seed, dropped]) => {
    const rename = renaming(seed, Math.max(...clauses.flat().map(Math.abs)));
    const kept = dropped === null ? clauses : clauses.toSpliced(dropped % clauses.length, 1);
    return kept.map((clause) => clause.map(rename));
  });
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
  return fc.oneof(varied(structured), unstructured);
}

export function arbitraryFormulas({ onlySmall = false } = {}): Formulas {
  return fc.oneof(
    { arbitrary: untidy(), weight: 4 },
    { arbitrary: families(1), weight: 14 },
    { arbitrary: families(2), weight: onlySmall ? 0 : 2 },
  );
}
