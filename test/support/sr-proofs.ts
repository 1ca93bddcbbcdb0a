// Random SR steps, of which about a third are valid, and their spelling in files.

import { propagate } from "../../spec/propagation.js";
import { below, distinctBelow, randomSign, range } from "../../spec/random.js";
import { imageOf } from "../../spec/sr.js";

export const VARIABLES = 6;

export const randomClause = (random, size) =>
  distinctBelow(random, VARIABLES, size).map((index) => randomSign(random, index + 1));

/** Its first literal is mostly made true, but may be mapped or left alone. */
export function randomLemma(random) {
  const lemma = randomClause(random, 1 + below(random, 3));
  const others = randomClause(random, 1 + below(random, 3)).filter(
    (each) => Math.abs(each) !== Math.abs(lemma[0]),
  );
  const image = () => (random() < 0.5 ? true : randomClause(random, 1)[0]);
  const own = random() < 0.9 ? [[lemma[0], random() < 0.8 ? true : image()]] : [];
  return { lemma, witness: [...own, ...others.map((literal) => [literal, image()])] };
}

/** The ids of the clauses that propagation uses once the literals are false, and the literals that are false after it. */
function hintsFrom(live, falsified) {
  const ids = new Map([...live].map(([id, clause]) => [clause, id]));
  const start = [...new Set(falsified)].map((literal) => ({ literal: -literal }));
  const { entries, conflict } = propagate([...live.values()], start);
  const used = [...entries.slice(start.length).map(({ reason }) => reason), ...(conflict ? [conflict] : [])];
  return {
    hints: used.map((clause) => ids.get(clause)),
    falsified: entries.map(({ literal }) => -literal),
    conflict,
  };
}

/** The best hints that there are, with a group for every clause that the witness does not satisfy. */
export function hintsFor(live, id, { lemma, witness }) {
  const shared = hintsFrom(live, lemma);
  if (shared.conflict) return shared.hints;
  const groups = [...live, [id, lemma]].map(([other, clause]) => {
    const image = imageOf(witness, clause);
    if (image === true) return [];
    const falsified = [...shared.falsified, ...image];
    return falsified.some((literal) => falsified.includes(-literal))
      ? [-other]
      : [-other, ...hintsFrom(live, falsified).hints];
  });
  return [...shared.hints, ...groups.flat()];
}

export const pairsOf = (witness) => Int32Array.from(witness.flat(), (word) => (word === true ? 0 : word));

/** The lemma with its witness, as DSR and LSR have them. */
export function spelled({ lemma, witness }) {
  const [pivot] = lemma;
  const assigned = witness
    .filter(([literal, image]) => image === true && literal !== pivot)
    .map(([literal]) => literal);
  const own = witness.some(([literal]) => literal === pivot) ? [] : [pivot, pivot];
  const pairs = [...witness.filter(([, image]) => image !== true).flat(), ...own];
  return [...lemma, pivot, ...assigned, ...(pairs.length > 0 ? [pivot, ...pairs] : [])];
}

export const randomClauses = (random, count) =>
  range(count).map(() => randomClause(random, random() < 0.08 ? 1 : 2 + below(random, 2)));

/** An LSR proof in the form of `parseLrat`, whose hints are now and then cut short or off by one. */
export function randomLsrCase(random) {
  const clauses = randomClauses(random, 2 + below(random, 6));
  const live = new Map(clauses.map((clause, index) => [index + 1, clause]));
  const steps = range(3).map((index) => {
    const [id, step] = [clauses.length + index + 1, randomLemma(random)];
    const hints = hintsFor(live, id, step).filter(() => random() < 0.93);
    live.set(id, step.lemma);
    return { id, lemma: spelled(step), hints };
  });
  return { clauses, steps };
}
