// Small DRAT proofs with all that solvers seldom write, and ways to damage a proof.

import { isValidLemma } from "../../spec/drat.js";
import { isRup, propagate } from "../../spec/propagation.js";
import { below, distinctBelow, randomSign, range, seededRandom } from "../../spec/random.js";
import { binary, bytesOf } from "../proof/chunks.js";

const add = (clause) => ({ kind: "add", clause });

export function parseDrat(text) {
  return Array.from(text.matchAll(/(d )?((?:-?[1-9]\d* )*)0/g), ([, mark, literals]) => ({
    kind: mark ? "delete" : "add",
    clause: literals.split(" ").slice(0, -1).map(Number),
  }));
}

/** In text, step i stands on line i + 1. */
export function writeDrat(steps, encoding) {
  if (encoding === "binary") return binary(steps.flatMap(({ kind, clause }) => [kind[0], ...clause, 0]));
  const lines = steps.map(({ kind, clause }) => [...(kind === "add" ? [] : "d"), ...clause, "0\n"].join(" "));
  return bytesOf(lines.join(""));
}

/** Takes the steps of `parseLrat`. */
export function writeLrat(steps, encoding) {
  const rows = steps.map(({ deleted, id, lemma, hints }) =>
    deleted ? ["d", ...deleted, 0] : ["a", id, ...lemma, 0, ...hints, 0],
  );
  if (encoding === "binary") return binary(rows.flat());
  return bytesOf(rows.map((row) => `${(row[0] === "a" ? row.slice(1) : [1, ...row]).join(" ")}\n`).join(""));
}

/**
 * A formula, satisfiable or not, and a proof: random lemmas and deletions, then a split on every
 * variable. The split claims a refutation whether or not there is one.
 */
export function randomDratCase(seed, deletions) {
  const random = seededRandom(seed);
  const pick = (items) => items[below(random, items.length)];
  const variables = range(5 + below(random, 3)).map((index) => index + 1);
  const clauseOf = (size) =>
    distinctBelow(random, variables.length, size).map((index) => randomSign(random, variables[index]));
  const untidy = (clause) => (random() < 0.1 ? [...clause, randomSign(random, clause[0])] : clause);

  // A chain of root literals, which the other clauses lean on.
  const roots = range(below(random, 4)).map((index) => 20 + index);
  const chain = roots.flatMap((root, index) =>
    range(1 + below(random, 2)).map(() => (index === 0 ? [root] : [root, -roots[below(random, index)]])),
  );
  const leaning = (clause) => (roots.length > 0 && random() < 0.2 ? [...clause, -pick(roots)] : clause);
  const count = variables.length * (4 + below(random, 5));
  const clauses = [...range(count).map(() => untidy(leaning(clauseOf(random() < 0.1 ? 2 : 3)))), ...chain];

  const live = [...clauses];
  const steps = [];
  function derive(clause) {
    steps.push(add(clause));
    live.push(clause);
  }
  function tryLemma(clause) {
    if (isValidLemma(live, clause, { deletions, rupOnly: false })) derive(clause);
  }
  function remove(clause = []) {
    steps.push({ kind: "delete", clause: clause.toReversed() });
    const isKept = deletions === "operational" && reasons().includes(clause);
    if (live.includes(clause) && !isKept) live.splice(live.indexOf(clause), 1);
  }
  function define() {
    const [left, right] = clauseOf(2);
    const name = (random() < 0.1 ? 2 ** 30 - 100 : 30) + variables.length;
    variables.unshift(name);
    for (const clause of [
      [name, -left, -right],
      [-name, left],
      [right, -name],
    ])
      derive(clause);
  }
  const reasons = () => propagate(live, []).entries.map(({ reason }) => reason);
  const moves = [
    () => tryLemma(untidy(leaning(clauseOf(1 + below(random, 3))))),
    () => tryLemma(clauseOf(2)),
    () => tryLemma([randomSign(random, pick(roots) ?? 20), ...clauseOf(below(random, 2))]),
    () => derive(pick(live)),
    () => remove(pick(live)),
    () => remove(pick(reasons())),
    () => remove(clauseOf(2)),
    () => variables.length < 9 && define(),
  ];
  for (let left = below(random, 16); left > 0; left--) pick(moves)();

  let hasFailed = false;
  function split(lemma) {
    const variable = variables[lemma.length];
    if (hasFailed || isRup(live, lemma)) return derive(lemma);
    hasFailed = variable === undefined;
    const halves = hasFailed ? [] : [variable, -variable].map((literal) => [literal, ...lemma]);
    for (const half of halves) split(half);
    derive(lemma);
    for (const half of halves) if (random() < 0.7) remove(half);
    if (random() < 0.05) remove(pick(reasons()));
  }
  split([]);
  return { clauses, steps };
}

const dropped = (items, at) => items.toSpliced(at, 1);
const swapped = (items, at, other) => items.with(at, items[other]).with(other, items[at]);

function damagedList(random, items, flip) {
  if (items.length === 0) return items;
  const [at, other] = [below(random, items.length), below(random, items.length)];
  const kind = below(random, 3);
  if (kind === 0) return dropped(items, at);
  return kind === 1 ? swapped(items, at, other) : items.with(at, flip(items[at]));
}

/** Drops, swaps or flips a step of either format, or a number in one. */
export function damagedSteps(random, steps) {
  const inside = (step) => {
    const lists = ["clause", "lemma", "hints"].filter((key) => key in step);
    const key = lists[below(random, lists.length)];
    return key ? { ...step, [key]: damagedList(random, step[key], (number) => -number) } : step;
  };
  const flip = (step) =>
    step.kind ? { ...step, kind: step.kind === "add" ? "delete" : "add" } : inside(step);
  if (steps.length === 0 || random() < 0.5) return damagedList(random, steps, flip);
  const at = below(random, steps.length);
  return steps.with(at, inside(steps[at]));
}

/** Drops or swaps bytes, flips a bit, or cuts the end off. */
export function damagedBytes(random, bytes) {
  if (random() < 0.15) return bytes.subarray(0, below(random, bytes.length));
  return Uint8Array.from(damagedList(random, [...bytes], (byte) => byte ^ (1 << below(random, 8))));
}
