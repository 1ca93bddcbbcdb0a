// Random conditions and amounts, each with a plain function that gives its meaning.

import * as logic from "../../logic/index.js";
import { seededRandom } from "../support/formulas.js";

const total = (numbers) => numbers.reduce((sum, number) => sum + Number(number), 0);

/** Each part is `{ made, of }`: what the library made, and its value under given values. */
export function randomProblem(seed, options = {}) {
  const random = seededRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const pick = (items) => items[below(items.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  const problem = new logic.Problem(options);
  const domains = new Map();

  function declare(name, made, values) {
    domains.set(name, values);
    return { name, made, of: (given) => given[name] };
  }
  const bools = ["a", "__proto__", "c d", "é\n"].map((name) =>
    declare(name, problem.bool(name), [false, true]),
  );
  // Up to a range of 100 an integer is unary, and beyond it binary.
  const ranges = pick([[], [3], [0, 2], [4, 5], [101 + below(30)]]);
  const ints = ranges.map((range, index) => {
    const [name, min] = [`n${index}`, below(7) - 3];
    const values = Array.from({ length: range + 1 }, (_, offset) => min + offset);
    return declare(name, problem.int(name, min, min + range), values);
  });

  const constant = (value) => ({ made: value, of: () => value });
  const apply = (make, meaning, parts) => ({
    made: make(...parts.map(({ made }) => made)),
    of: (values) => meaning(...parts.map(({ of }) => of(values))),
  });

  function amount(depth) {
    const weight = pick([1, 1, -1, 2, 3, -5, 0, below(1000), 1 - below(2 ** 20)]);
    return pick([
      () => constant(below(9) - 2),
      () => pick([...ints, ...bools]),
      () => condition(depth - 1),
      ...(depth > 0
        ? [
            () => apply(logic.times, (factor, value) => factor * value, [constant(weight), amount(0)]),
            () =>
              apply(
                logic.sum,
                (...values) => total(values),
                some(5, () => amount(depth - 1)),
              ),
            () =>
              apply(
                logic.sum,
                (...values) => total(values),
                some(5, () => amount(depth - 1)),
              ),
          ]
        : []),
    ])();
  }

  function condition(depth) {
    if (depth <= 0) return below(20) === 0 ? constant(random() < 0.5) : pick(bools);
    const next = () => condition(depth - 1);
    const compare = (make, meaning) => () =>
      apply(make, (first, second) => meaning(Number(first), Number(second)), [
        amount(depth),
        amount(depth - 1),
      ]);
    const count = (make, meaning) => () =>
      apply(make, (bound, ...values) => meaning(total(values), bound), [
        constant(below(5) - 1),
        ...some(5, next),
      ]);
    return pick([
      () => apply(logic.not, (value) => !value, [next()]),
      () => apply(logic.and, (...values) => values.every(Boolean), some(3, next)),
      () => apply(logic.or, (...values) => values.some(Boolean), some(5, next)),
      () => apply(logic.xor, (...values) => total(values) % 2 === 1, some(4, next)),
      () => apply(logic.implies, (first, second) => !first || second, [next(), next()]),
      () => apply(logic.iff, (first, second) => first === second, [next(), next()]),
      () => apply(logic.ite, (test, first, second) => (test ? first : second), [next(), next(), next()]),
      count(logic.atMost, (value, bound) => value <= bound),
      count(logic.atLeast, (value, bound) => value >= bound),
      count(logic.exactly, (value, bound) => value === bound),
      compare(logic.le, (first, second) => first <= second),
      compare(logic.ge, (first, second) => first >= second),
      compare(logic.lt, (first, second) => first < second),
      compare(logic.gt, (first, second) => first > second),
      compare(logic.eq, (first, second) => first === second),
      compare(logic.ne, (first, second) => first !== second),
      () =>
        apply(
          logic.allDifferent,
          (...values) => new Set(values.map((value) => Number(value) + 0)).size === values.length,
          some(3, () => amount(depth - 1)),
        ),
    ])();
  }

  let assignments = [[]];
  for (const [name, values] of domains)
    assignments = assignments.flatMap((entries) => values.map((value) => [...entries, [name, value]]));
  const all = assignments.map(Object.fromEntries);
  return {
    problem,
    variables: [...bools, ...ints],
    below,
    some,
    amount,
    condition,
    solutions: (conditions) => all.filter((values) => conditions.every(({ of }) => of(values))),
  };
}
