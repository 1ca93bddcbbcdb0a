// WCNF, with a header and without one, against a naive reading.

import assert from "node:assert/strict";
import { MAX_PROBLEM_VARIABLES, WcnfReader } from "../../checker/kernel/readers/index.js";
import { below, randomSign } from "../../spec/random.js";
import { laidOut, mutated, pick, some } from "./inputs.js";
import { before, linesOf, lowerCase, numberOf, tryText } from "./texts.js";

const KEYWORDS = ["p", "wcnf", "cnf", "h", "H", "p wcnf 3 2 5\n", "%"];

function randomText(random) {
  const variables = pick(random, [1, 9, 120, MAX_PROBLEM_VARIABLES]);
  const top = pick(random, [undefined, 5n, 2n ** 40n, 2n ** 64n]);
  const weight = () => pick(random, [top ?? "h", below(random, 10), below(random, 2 ** 41)]);
  const literal = () => randomSign(random, 1 + below(random, variables));
  const clause = () => [weight(), ...some(random, 4, literal), pick(random, [0, 0, 0, "0 c 1"])];
  const clauses = [clause(), ...some(random, 8, clause)];
  const hasHeader = top !== undefined || random() < 0.3;
  return [
    pick(random, [[], ["comment"]]),
    hasHeader ? ["p wcnf", variables, clauses.length, top] : [],
    ...clauses,
  ];
}

function naiveReading(bytes, relaxed) {
  const all = linesOf(bytes).map((line) => before(/^c/, line.map(lowerCase)));
  const lines = all.filter((line) => line.length > 0);
  const header = lines[0]?.[0] === "p" ? lines.shift() : ["p", "wcnf", "0", "0"];
  assert.match(header.join(" "), /^p wcnf \d+ \d+( \d+)?$/);
  const [, , variables, declared, top] = header;
  assert(relaxed || lines.length >= Number(declared), "clauses are missing");
  const [hard, soft, weights] = [[], [], []];
  for (const [weight, ...words] of lines) {
    assert.match(weight, /^(h|\d+)$/);
    const literals = words.map(numberOf);
    assert(literals.length > 0 && literals.indexOf(0) === literals.length - 1, "a line is not one clause");
    const isHard = weight === "h" || (top !== undefined && BigInt(weight) >= BigInt(top));
    (isHard ? hard : soft).push(...literals);
    if (!isHard) weights.push(Number(weight));
  }
  assert(Number.isSafeInteger(weights.reduce((sum, weight) => sum + weight, 0)), "the weights are not exact");
  return { variables: Math.max(variables, ...[...hard, ...soft].map(Math.abs)), hard, soft, weights };
}

export function tryWcnf(random) {
  const relaxed = random() < 0.3;
  const input = mutated(random, laidOut(random, randomText(random)), KEYWORDS);
  return tryText(
    random,
    input,
    (options) => new WcnfReader({ ...options, relaxed }),
    (read) =>
      assert.deepEqual(
        { ...read, hard: [...read.hard], soft: [...read.soft] },
        naiveReading(input.bytes, relaxed),
      ),
  );
}
