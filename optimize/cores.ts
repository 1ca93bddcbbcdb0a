// Makes the most of each core before the kernel's `Optimum` relaxes it. All of this is a choice of questions: a set with
// at most one false literal is a chain of cores of two, and exhausting a counter is a chain of cores of one.

import type { Task } from "../base/task.js";
import type { Optimum, SealedFormula } from "../checker/kernel/index.js";
import { atMostOneSets } from "./at-most-one.js";
import { heaviestFirst } from "./heaviest-first.js";
import type { Series } from "./series.js";

/** The members of a set clash by propagation, unless simplification has hidden that. */
const SET_CONFLICTS = 10;
const EXHAUSTING_CONFLICTS = 20;
/** For each member of a core. */
const SHRINKING_CONFLICTS = 50;
/** Shrinking may spend these at first. It earns what the search for cores spends, and more for each member that it removes. */
const FIRST_SHRINKING_TICKS = 4e6;
const TICKS_PER_REMOVAL = 6e4;

export const negated = (literals: readonly number[]): number[] => literals.map((literal) => -literal);

export class Cores {
  /** Whether a core has been relaxed since the last count. */
  areUncounted = false;
  private shrinkingTicks = FIRST_SHRINKING_TICKS;

  constructor(
    private readonly series: Series,
    private readonly optimum: Optimum,
    private readonly onBound: () => void,
  ) {}

  /** Asks for a model in which none of these costly literals is true. */
  question(literals: readonly number[]): SealedFormula {
    const { formula, guards } = this.optimum;
    return formula.assuming(new Int32Array([...guards, ...negated(literals)]));
  }

  /** After the refutation of a question about these literals. A core that propagation alone has found is small enough. */
  *take(literals: readonly number[], failed: Int32Array | undefined): Task<void> {
    const { ticks, conflicts } = this.series.lastEffort;
    const core = failing(literals, failed);
    this.shrinkingTicks += ticks;
    this.relax(conflicts > 0 ? yield* this.shrunk(core) : core);
  }

  /** Each step's counter is true if all of the set so far are. It makes a core with the next member. */
  *relaxAtMostOneSets(): Task<void> {
    const { optimum } = this;
    const costly = yield* heaviestFirst(optimum.weights());
    for (const [first, ...others] of yield* atMostOneSets(optimum.formula, costly)) {
      let all = first;
      for (const literal of others) {
        const core = yield* this.coreAmong([all, literal], SET_CONFLICTS);
        if (core) this.relax(core);
        [all] = yield* optimum.countCores();
        if (core?.length !== 2) break;
      }
    }
    this.areUncounted = false;
  }

  /** Gives each core its counter. Then it exhausts those, the latest first, until an output is no core by itself. */
  *count(): Task<void> {
    const { optimum } = this;
    const outputs = [...new Set(yield* optimum.countCores())];
    while (outputs.length > 0) {
      const core = yield* this.coreAmong(outputs.splice(-1), EXHAUSTING_CONFLICTS);
      if (!core) break;
      this.relax(core);
      for (const next of yield* optimum.countCores()) if (!outputs.includes(next)) outputs.push(next);
    }
    this.areUncounted = false;
  }

  private relax(core: readonly number[]): void {
    this.optimum.relax(core, this.series.lastRefutation);
    this.areUncounted = true;
    this.onBound();
  }

  /** Tries the core without each member, from its end. The lightest are there, and they limit the rise of the bound. */
  private *shrunk(given: number[]): Task<number[]> {
    let core = given;
    for (const member of given.toReversed()) {
      if (this.shrinkingTicks <= 0 || core.length === 1) break;
      if (!core.includes(member)) continue;
      const others = core.filter((other) => other !== member);
      const smaller = (yield* this.coreAmong(others, SHRINKING_CONFLICTS)) ?? core;
      this.shrinkingTicks +=
        TICKS_PER_REMOVAL * (core.length - smaller.length) - this.series.lastEffort.ticks;
      core = smaller;
    }
    return core;
  }

  private *coreAmong(literals: readonly number[], mostConflicts: number): Task<number[] | undefined> {
    if (this.optimum.gap <= 0) return undefined;
    const failed = yield* this.series.refute(this.question(literals), mostConflicts);
    return failed && failing(literals, failed);
  }
}

/** The literals whose negations are among the failed assumptions, in their order. */
function failing(literals: readonly number[], failed: Int32Array | undefined): number[] {
  const isFailed = new Set(failed);
  return literals.filter((literal) => isFailed.has(-literal));
}
