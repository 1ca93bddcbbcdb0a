// A MaxSAT or pseudo-Boolean problem as clauses and an objective, with the check of a model against its own text.

import { clausesOf } from "../base/clauses.js";
import { IntList } from "../base/int-list.js";
import type { Task } from "../base/task.js";
import type { Terms } from "../checker/kernel/index.js";
import { Refusal } from "../checker/kernel/index.js";
import type { MaxSat, PseudoBoolean } from "../checker/kernel/readers/index.js";
import { encodeLinears } from "../encode/pseudo-boolean.js";
import type { Linear } from "../encode/stated.js";
import { clauseOf } from "../encode/stated.js";
import type { Counted } from "./counting.js";
import { countingArgument } from "./counting.js";

const CLAUSES_BETWEEN_PAUSES = 1 << 12;

type IsTrue = (literal: number) => boolean;

export interface EncodedProblem {
  /** The file's own are those up to this. */
  readonly variables: number;
  /** Each clause is closed by 0. */
  readonly words: Int32Array;
  /** The least cost is the problem's. A model may cost more by this than by the file. */
  readonly objective: Terms;
  /** What local search should see, if not the clauses. */
  readonly stated?: readonly Linear[];
  /** Looks for constraints that add up to a contradiction. */
  readonly count?: () => Task<Counted | undefined>;
  /** By the file's own constraints. Throws a Refusal if the model breaks one. */
  costOf(isTrue: IsTrue): number;
}

/** The indices of the clauses without a true literal. */
function falsified(words: Int32Array, isTrue: IsTrue): number[] {
  const indices: number[] = [];
  for (let at = 0, index = 0; at < words.length; at++, index++) {
    let holds = false;
    for (; words[at] !== 0; at++) holds ||= isTrue(words[at]);
    if (!holds) indices.push(index);
  }
  return indices;
}

/** A soft unit clause weighs its own negation. Any other gets a new literal that may stand in for it. */
export function* encodeMaxSat({ variables, hard, soft, weights }: MaxSat): Task<EncodedProblem> {
  const words = new IntList();
  const objective: [number, number][] = [];
  for (const word of hard) words.push(word);
  let last = variables;
  for (const clause of clausesOf(soft)) {
    const weight = weights[objective.length];
    objective.push([weight, clause.length === 1 ? -clause[0] : ++last]);
    if (clause.length !== 1) for (const word of [...clause, last, 0]) words.push(word);
    if (objective.length % CLAUSES_BETWEEN_PAUSES === 0) yield;
  }
  function costOf(isTrue: IsTrue): number {
    if (falsified(hard, isTrue).length > 0) throw new Refusal("the model breaks a hard clause of the file");
    return falsified(soft, isTrue).reduce((cost, index) => cost + weights[index], 0);
  }
  return { variables, words: words.view(), objective, costOf };
}

/** Each product of several literals gets a new variable. */
export function* encodePseudoBoolean({
  variables,
  objective = [],
  constraints,
}: PseudoBoolean): Task<EncodedProblem> {
  const stated: Linear[] = [];
  const products = new Map<string, number>();
  function literalOf(literals: readonly number[]): number {
    if (literals.length === 1) return literals[0];
    const key = literals.toSorted().join();
    const known = products.get(key);
    if (known !== undefined) return known;
    const product = variables + products.size + 1;
    products.set(key, product);
    for (const literal of literals) stated.push(clauseOf([-product, literal]));
    stated.push(clauseOf([product, ...literals.map((literal) => -literal)]));
    return product;
  }
  const linear = (sum: typeof objective, sign: number): Terms =>
    sum.map(({ weight, literals }) => [sign * weight, literalOf(literals)]);
  const terms = linear(objective, 1);
  for (const { terms, relation, bound } of constraints) {
    if (relation !== "<=") stated.push({ terms: linear(terms, 1), least: bound });
    if (relation !== ">=") stated.push({ terms: linear(terms, -1), least: -bound });
  }
  function costOf(isTrue: IsTrue): number {
    const total = (sum: typeof objective): number =>
      sum.reduce((all, { weight, literals }) => all + (literals.every(isTrue) ? weight : 0), 0);
    for (const { terms, relation, bound, line } of constraints) {
      const excess = total(terms) - bound;
      if ((relation !== "<=" && excess < 0) || (relation !== ">=" && excess > 0))
        throw new Refusal(`the model breaks the constraint on line ${line}`);
    }
    return total(objective);
  }
  const encoded = yield* encodeLinears(stated, variables + products.size);
  return {
    variables,
    words: encoded.words,
    count: () => countingArgument(encoded),
    objective: terms,
    stated,
    costOf,
  };
}
