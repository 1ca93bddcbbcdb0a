// Trails for the theorem tests, each loaded into the engine with its assertions on.

import { LoadedTrail } from "../../solver/host/loaded-trail.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { arbitraryConflicts } from "../../spec/arbitrary-trails.js";
import { firstUip } from "../../spec/minimize.js";
import { Trail } from "../../spec/trail.js";
import { enableAssertions } from "../../wasm/target.js";
import { forAll } from "./property.js";

enableAssertions();

export const LOCAL = { minimize: "local", shrink: "none" };
export const RECURSIVE = { minimize: "recursive", shrink: "none" };
export const SHRINK = { minimize: "recursive", shrink: "all-uip" };
export const MIN_ALL_UIP = { minimize: "recursive", shrink: "min-alluip" };
export const NO_CRITERIA = { poisonPosition: false, poisonLevel: false, poisonAlone: false };

/** `shortened` is the engine's result. */
export function load(entries) {
  const engine = new LoadedTrail(entries);
  const shortened = (clause, method) => engine.shortener({ ...DEFAULT_OPTIONS, ...method })(clause);
  return { trail: new Trail(entries), engine, shortened };
}

export function forAllTrails(shape, runs, claim) {
  forAll(arbitraryConflicts(shape), runs, ({ trail: entries, conflict }) => {
    const loaded = load(entries);
    claim({ ...loaded, conflict, deduced: firstUip(loaded.trail, conflict) });
  });
}

/**
 * A trail in the papers' names, as "a b<a c<a,b": a is a decision, and a implies b. "r<" is a root
 * unit. Clauses are lists of the names that they hold negated.
 */
export function named(text) {
  const words = text
    .trim()
    .split(/\s+/)
    .map((word) => word.split("<"));
  const names = words.map(([name]) => name);
  const negated = (list) =>
    list
      .split(/[ ,]/)
      .filter(Boolean)
      .map((name) => -(names.indexOf(name) + 1));
  const entries = words.map(([, causes], index) => ({
    literal: index + 1,
    reason: causes === undefined ? undefined : [index + 1, ...negated(causes)],
  }));
  const { trail, engine, shortened } = load(entries);
  const show = (clause) => clause.map((literal) => names[-literal - 1]).join(" ");
  return {
    trail,
    negated,
    deduce: (conflict) => show(engine.deduce(negated(conflict))),
    shorten: (clause, method) => show(shortened(negated(clause), method)),
  };
}
