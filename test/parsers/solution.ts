// The forms in which solvers print a model. Any list of literals is safe to read, since the kernel checks it.

import assert from "node:assert/strict";
import { isLiteral, SolutionReader } from "../../checker/kernel/readers/index.js";
import { below, randomSign, range } from "../../spec/random.js";
import { laidOut, mutated, pick } from "./inputs.js";
import { tryText } from "./texts.js";

const KEYWORDS = `s v SAT UNSAT model: "model": [ ] [] { } {" , " ' \\ # |`.split(" ");

export function trySolution(random) {
  const model = range(1 + below(random, 12)).map((index) => randomSign(random, index + 1));
  const lines = pick(random, [
    [["c 1"], ["s SATISFIABLE"], ...[...model, 0].map((literal) => ["v", literal])],
    [["SAT"], [...model, 0]],
    [[JSON.stringify({ status: "SAT", statistics: { model: [7] }, model }, null, below(random, 2))]],
    [["model =", `[${model.join(", ")}]`]],
  ]);
  const input = mutated(random, laidOut(random, lines), KEYWORDS);
  return tryText(
    random,
    input,
    ({ name }) => new SolutionReader(name),
    (read) => (input.isIntact ? assert.deepEqual([...read], model) : assert(read.every(isLiteral))),
  );
}
