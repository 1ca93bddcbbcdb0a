// Breaks the symmetry of a formula by units and binary clauses, each of which is one SR step.
//
// If a symmetry maps x to y, then a model with y and without x can be turned into one with x. So "y implies x" may be
// added, for all y of the orbit of x at once. These are Schreier-Sims cuts. They fix x if the orbit holds its negation,
// or a whole clause. Each round breaks one orbit, and the next looks anew at what propagation has left.

import type { Task } from "../../base/task.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import { Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import { Numbering } from "../host/numbering.js";
import type { RunStatistics } from "../run/statistics.js";
import { statisticsOf } from "../run/statistics.js";
import { isNegative, negated, variableOf } from "../state/literal.js";
import { newStatistics } from "../statistics.js";
import { Effort } from "./effort.js";
import { LiveClauses, NO_CLAUSE } from "./live-clauses.js";
import type { Orbit } from "./orbits.js";
import { rankedOrbits, rowOrFlip } from "./orbits.js";
import { looksRegular } from "./regularity.js";
import { Residual } from "./residual.js";
import type { Symmetry } from "./search.js";
import { SymmetrySearch } from "./search.js";
import { Steps } from "./steps.js";
import { Swaps } from "./swaps.js";

const WORDS_PER_BATCH = 1 << 16;
// The literals that may be visited at first, and for each symmetry that is found: a fixed number, and some for each word
// of the formula. So a formula whose symmetries are dear to find soon gets back to the search.
const ALLOWANCE = { fixed: 8e6, perWord: 25 };
const REWARD = { fixed: 4e5, perWord: 0.5 };
/** A few seconds. */
const MAX_VISITS = 8e8;
/** The steps wait in memory until the engine has been set up. */
const MAX_STEP_WORDS = 1 << 24;
/** Once the misses in a cell outnumber the symmetries by so many, it is taken to be no orbit. */
const MAX_MISSES = 4;

export interface Lemma {
  readonly id: number;
  /** As the formula numbers them. */
  readonly literals: Int32Array;
}

export interface BrokenSymmetry {
  /** The pages of a log, which goes on from the formula's last clause. It deletes nothing. */
  readonly steps: readonly Int32Array[];
  readonly latestId: number;
  /** The lemmas that are worth having. */
  readonly lemmas: readonly Lemma[];
  readonly statistics: RunStatistics;
}

/** Undefined if it has found none. The formula with the lemmas is satisfiable if the formula is, but has fewer models. */
export function* breakSymmetry(formula: SealedFormula): Task<BrokenSymmetry | undefined> {
  if (!(yield* looksRegular(formula))) return undefined;
  const numbering = yield* Numbering.of(
    formula.batches(WORDS_PER_BATCH),
    formula.maxVariable,
    formula.length,
  );
  const [allowance, reward] = [ALLOWANCE, REWARD].map(
    ({ fixed, perWord }) => fixed + perWord * formula.length,
  );
  const effort = new Effort(allowance, reward, MAX_VISITS);
  const steps = new Steps(numbering.externals.view(), formula.clauseCount);
  const live = new LiveClauses(numbering.externals.size, steps, effort);
  for (const batch of formula.batches(WORDS_PER_BATCH)) {
    const words = new Int32Array(batch.length);
    numbering.translate(batch, words);
    live.load(words);
    yield;
  }
  live.propagateUnits();
  const breaker = new Breaker(live, steps, effort);
  while (!breaker.isOver && (yield* breaker.round()));
  return steps.byOrigin[Origin.symmetry] > 0 ? breaker.result(formula.clauseCount) : undefined;
}

class Breaker {
  private readonly swaps = new Swaps();
  /** A row that is being sorted for a flip. It comes first, since any other cut would spoil that flip. */
  private row = new Set<number>();
  private readonly counts = newStatistics();
  /** By live clause: the id of the last step that has given it a group. */
  private groupedIn = new Int32Array(0);
  private readonly groups = new IntStack();

  constructor(
    private readonly live: LiveClauses,
    private readonly steps: Steps,
    private readonly effort: Effort,
  ) {}

  get isOver(): boolean {
    return this.live.isRefuted || this.effort.isSpent || this.steps.words > MAX_STEP_WORDS;
  }

  /** Returns whether it has added a lemma. */
  *round(): Task<boolean> {
    const { live, steps, effort } = this;
    const { latestId } = steps;
    const residual = yield* Residual.of(live, effort);
    const search = yield* SymmetrySearch.of(residual, this.swaps, effort);
    this.groupedIn = new Int32Array(live.clauses.count);
    const orbits = yield* rankedOrbits(search.cells, residual, live, effort);
    const isOfRow = ({ leader, isOwnNegation }: Orbit): boolean =>
      this.row.has(leader) || (isOwnNegation && this.row.has(negated(leader)));
    for (const orbit of new Set([...orbits.filter(isOfRow), ...orbits])) {
      if (steps.latestId > latestId || this.isOver) break;
      yield* this.breakOrbit(orbit, search, residual);
    }
    return steps.latestId > latestId;
  }

  result(inputs: number): BrokenSymmetry {
    const { live, steps, counts } = this;
    const { clauses, values } = live;
    const lemmas: Lemma[] = [];
    const keep = (id: number, literals: Int32Array): void => {
      if (id > inputs) lemmas.push({ id, literals: literals.map((literal) => steps.external(literal)) });
    };
    for (const literal of live.trail.view()) keep(live.unitIds[variableOf(literal)], Int32Array.of(literal));
    for (let clause = inputs; clause < clauses.count; clause++) {
      const literals = clauses.literals.items.subarray(clauses.start(clause), clauses.end(clause));
      if (literals.every((literal) => values[literal] <= 0)) keep(live.ids.items[clause], literals);
    }
    counts.ticks = counts.simplificationTicks = this.effort.ticks;
    counts.symmetryUnits = lemmas.filter(({ literals }) => literals.length === 1).length;
    const statistics = statisticsOf({ statistics: () => counts, stepsByOrigin: () => steps.byOrigin });
    return { steps: steps.finish(), latestId: steps.latestId, lemmas, statistics };
  }

  private *breakOrbit(orbit: Orbit, search: SymmetrySearch, residual: Residual): Task<void> {
    const { live, steps } = this;
    const { leader } = orbit;
    const { latestId } = steps;
    const implied = live.probe(negated(leader));
    if (!implied) return;
    const known = new Set(implied);
    const others = orbit.others.filter((other) => !known.has(negated(other)) && other !== negated(leader));
    yield* search.startFrom(leader);
    const flip = orbit.isOwnNegation ? yield* search.findTo(negated(leader)) : undefined;
    const targets = flip ? yield* rowOrFlip(leader, others, flip.moved.length, search) : others;
    if (flip) this.row = new Set(targets);
    let misses = 0;
    for (const other of targets) {
      if (this.isOver || misses === MAX_MISSES + steps.latestId - latestId) break;
      const symmetry = yield* search.findTo(other);
      if (symmetry) this.addCut(leader, other, symmetry, residual);
      else misses++;
    }
    if (steps.latestId === latestId) return;
    this.counts.brokenOrbits++;
    if (live.values[leader] === 0) live.probe(negated(leader));
  }

  /**
   * The witness is the symmetry, but makes the leader true, as its image is once the lemma is false. That satisfies the
   * earlier cuts of this orbit, which the symmetry does not keep.
   */
  private addCut(leader: number, other: number, symmetry: Symmetry, residual: Residual): void {
    const { live, steps } = this;
    const { images, moved } = symmetry;
    steps.map(leader);
    for (const literal of moved)
      if (!isNegative(literal) && variableOf(literal) !== variableOf(leader) && images[literal] !== literal)
        steps.map(literal, images[literal]);
    this.citeImages(leader, symmetry, residual);
    this.counts.symmetries++;
    if (other === negated(leader)) live.fix(leader, steps.derive([leader], Origin.symmetry));
    else live.addBinary(steps.derive([leader, negated(other)], Origin.symmetry), leader, negated(other));
  }

  /** The shared hints are units. A changed clause's group is the live clause that is its image, or is empty if that is true. */
  private citeImages(leader: number, { images, moved, clauseImages }: Symmetry, residual: Residual): void {
    const { live, steps, groupedIn, groups } = this;
    const id = steps.latestId + 1;
    const ids = live.ids.items;
    const literals = live.clauses.literals.items;
    groups.clear();
    for (const clause of live.holders[leader]) if (clause < groupedIn.length) groupedIn[clause] = id;
    for (const literal of moved) {
      if (images[literal] === literal) continue;
      const holders = live.holders[literal];
      for (let index = 0; index < holders.length; index++) {
        const clause = holders[index];
        if (clause >= groupedIn.length || groupedIn[clause] === id) continue;
        groupedIn[clause] = id;
        groups.push(-ids[clause]);
        const rest = residual.rests[clause];
        if (rest === NO_CLAUSE) {
          let at = live.clauses.start(clause);
          while (at < live.clauses.end(clause) - 1 && live.values[literals[at]] <= 0) at++;
          live.citeUnit(literals[at]);
        } else {
          const image = residual.sources.items[clauseImages[rest]];
          if (live.clauses.size(image) > residual.clauses.size(rest)) live.citeUnitsOf(image);
          groups.push(ids[image]);
        }
      }
      this.effort.spent += 6 * holders.length;
    }
    steps.hints.pushAll(groups);
  }
}
