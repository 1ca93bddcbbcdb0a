// Checks the plain build's whole state: the clause arena, the trail with its reasons, and the watches.
// It takes time linear in the formula, so only tests run it, from `Observer.passEnded`.
//
// The collector must be neither running nor suspended, and no conflict may be waiting for analysis.
// Literals may be waiting for propagation.

import { invariant } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { FIRST_CLAUSE, LITERALS, NO_CLAUSE, SEARCHED } from "../state/clauses.js";
import { negated, positive, variableOf } from "../state/literal.js";
import type { State } from "../state/state.js";
import type { Trail } from "../state/trail.js";
import { BINARIES_END, END, LIMIT, listOf, START } from "../state/watches.js";

// Bits that say, by ref, what has been found of a clause.
const FIRST_WATCH = 1;
const SECOND_WATCH = 2;
const LIVE = 4;

/** Throws a BrokenInvariant at the first fault. */
export function checkState(state: State): void {
  // A refutation abandons whatever was under way.
  if (state.proof.isRefuted) return;
  const found = new Uint8Array(state.clauses.end);
  const liveClauses = checkArena(state, found);
  checkTrail(state, found);
  let watches = 0;
  for (let literal = 0; literal < 2 * state.trail.variables; literal++)
    watches += checkWatches(state, literal, found);
  invariant(watches === 2 * liveClauses, "every live clause has two watches");
}

/** Marks the live clauses in `found`, and returns their number. */
function checkArena({ clauses, trail, reconstruction }: State, found: Uint8Array): number {
  const lastClauseOf = new Int32Array(trail.variables);
  let liveClauses = 0;
  for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) {
    const size = clauses.size(ref);
    invariant(
      size >= 2 && clauses.next(ref) <= clauses.end,
      "clauses of two or more literals tile the arena",
    );
    if (clauses.isGarbage(ref)) {
      invariant(ref >= clauses.firstGarbage, "no garbage lies before `firstGarbage`");
      continue;
    }
    invariant(
      ref >= clauses.firstLearned || !clauses.isLearned(ref),
      "no learned clause lies before `firstLearned`",
    );
    const searched = clauses.words[ref + SEARCHED] - LITERALS;
    invariant(
      searched >= 2 && (searched < size || size === 2),
      "the search for a watch resumes within its clause",
    );
    for (let at = ref + LITERALS, end = at + size; at < end; at++) {
      const variable = variableOf(clauses.words[at]);
      invariant(variable >= 0 && variable < trail.variables, "a clause has only declared variables");
      invariant(lastClauseOf[variable] !== ref, "a clause has no variable twice");
      lastClauseOf[variable] = ref;
    }
    found[ref] = LIVE;
    liveClauses++;
  }
  for (let variable = 0; variable < trail.variables; variable++) {
    if (lastClauseOf[variable] === NO_CLAUSE) continue;
    invariant(!reconstruction.isInactive(variable), "no live clause has an inactive variable");
    const isApplied = trail.isAssigned(variable) && trail.position(variable) < clauses.appliedUnits;
    invariant(!isApplied, "no live clause has the variable of an applied unit");
  }
  return liveClauses;
}

function checkTrail(state: State, found: Uint8Array): void {
  const { trail, reconstruction } = state;
  let assigned = 0;
  for (let variable = 0; variable < trail.variables; variable++) {
    const literal = positive(variable);
    invariant(
      trail.values[literal] === -trail.values[negated(literal)],
      "opposite literals have opposite values",
    );
    if (reconstruction.isInactive(variable))
      invariant(trail.isAssigned(variable), "an inactive variable has a value");
    else if (trail.isAssigned(variable)) assigned++;
  }
  invariant(assigned === trail.size, "the trail holds every assigned variable");
  invariant(trail.propagated <= trail.size, "propagation is not ahead of the trail");

  let decisions = 0;
  for (let position = 0; position < trail.size; position++) {
    const literal = trail.literals[position];
    const variable = variableOf(literal);
    invariant(trail.isTrue(literal), "the literals of the trail are true");
    invariant(trail.position(variable) === position, "a variable knows its position");
    if (position < trail.rootSize()) {
      const isUnit = trail.level(variable) === 0 && trail.reason(variable) === NO_CLAUSE;
      invariant(
        isUnit && trail.unitId(variable) > 0,
        "a root literal has a unit clause in place of a reason",
      );
    } else if (trail.reason(variable) === NO_CLAUSE) {
      const level = ++decisions;
      invariant(
        trail.level(variable) === level && trail.start(level) === position,
        "each decision starts the next level",
      );
    } else checkReason(state, literal, found);
  }
  invariant(decisions === trail.decisionLevel, "every level has a decision");
}

function checkReason({ clauses, trail }: State, implied: number, found: Uint8Array): void {
  const variable = variableOf(implied);
  const ref = trail.reason(variable);
  invariant(found[ref] === LIVE, "a reason is a live clause");
  invariant(
    clauses.literal(ref, 0) === implied || clauses.literal(ref, 1) === implied,
    "a reason watches the literal that it implies",
  );
  let level = 0;
  for (let index = 0; index < clauses.size(ref); index++) {
    const literal = clauses.literal(ref, index);
    if (literal === implied) continue;
    const isEarlier = trail.position(variableOf(literal)) < trail.position(variable);
    invariant(trail.isFalse(literal) && isEarlier, "the other literals of a reason were false before");
    level = Math.max(level, trail.level(variableOf(literal)));
  }
  invariant(trail.level(variable) === level, "an implied literal is on the highest level of its reason");
}

/** Marks the literal's watches in `found`, and returns their number. */
function checkWatches({ clauses, trail, watches }: State, literal: number, found: Uint8Array): number {
  const { lists, pool } = watches;
  const list = listOf(literal);
  const isOrdered =
    lists[list + START] <= lists[list + BINARIES_END] && lists[list + BINARIES_END] <= lists[list + END];
  const fits = lists[list + END] <= lists[list + LIMIT] && lists[list + LIMIT] <= pool.length;
  invariant(isOrdered && fits, "a watch list lies within its part of the pool");

  const isPropagated = trail.isFalse(literal) && trail.position(variableOf(literal)) < trail.propagated;
  const count = watches.count(literal);
  const binaries = watches.binaryCount(literal);
  for (let index = 0; index < count; index++) {
    const ref = watches.clause(literal, index);
    invariant((found[ref] & LIVE) !== 0, "a watch refers to a live clause");
    const isFirst = clauses.literal(ref, 0) === literal;
    invariant(
      isFirst || clauses.literal(ref, 1) === literal,
      "a clause is watched by its first two literals",
    );
    const watch = isFirst ? FIRST_WATCH : SECOND_WATCH;
    invariant((found[ref] & watch) === 0, "no literal watches a clause twice");
    found[ref] |= watch;
    invariant(index < binaries === (clauses.size(ref) === 2), "a list has its binary clauses first");

    const blocker = watches.blocker(literal, index);
    invariant(
      blocker !== literal && contains(clauses, ref, blocker),
      "a blocker is another literal of its clause",
    );
    const isSettled = !isPropagated || trail.isTrue(blocker) || isSatisfied(clauses, trail, ref);
    invariant(isSettled, "propagation leaves a watch false only in a satisfied clause");
  }
  return count;
}

function contains(clauses: Clauses, ref: number, literal: number): boolean {
  for (let index = 0; index < clauses.size(ref); index++)
    if (clauses.literal(ref, index) === literal) return true;
  return false;
}

function isSatisfied(clauses: Clauses, trail: Trail, ref: number): boolean {
  for (let index = 0; index < clauses.size(ref); index++)
    if (trail.isTrue(clauses.literal(ref, index))) return true;
  return false;
}
