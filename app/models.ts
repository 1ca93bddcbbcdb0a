// Lists models, on a copy of the formula that gains a clause against each. The kernel checks each model against the
// formula, and at the end a refutation of the copy. This file is trusted to add no other clause, and to repeat none.

import type { Task } from "../base/task.js";
import { Refusal, SealedFormula } from "../checker/kernel/index.js";
import type { CallSettings, SolveSettings } from "../solver/run/settings.js";
import type { RunStatistics } from "../solver/run/statistics.js";
import { statisticsOf } from "../solver/run/statistics.js";
import { CheckedRun } from "./checked-run.js";

const BITS_PER_CHARACTER = 16;

export interface Listed {
  /** The literals of the chosen variables, in their order. */
  readonly chosen: Int32Array;
  readonly whole: Int32Array;
}

/** After a stop or an error it must only be closed. */
export class ModelLister {
  count = 0;
  /** At the end: whether the kernel has given evidence that there is no other model. */
  certified = false;
  private readonly base: SealedFormula;
  private formula: SealedFormula;
  private checked: CheckedRun | undefined;
  private readonly listed = new Set<string>();
  /** Where each chosen variable stands in a model. All models have the same variables. */
  private places: Int32Array | undefined;

  /** `over` has distinct variables. Each model holds the formula's assumptions. */
  constructor(
    formula: SealedFormula,
    private readonly over: Int32Array,
    private readonly settings: SolveSettings,
    private readonly call: CallSettings,
  ) {
    const units = Int32Array.from([...(formula.assumptions() ?? [])].flatMap((literal) => [literal, 0]));
    this.base = SealedFormula.empty().with(formula.words()).with(units).doubting(formula.modelDoubt);
    this.formula = this.base;
  }

  statistics(): RunStatistics {
    return statisticsOf(this.checked?.run.engine);
  }

  /** The next model, or why there is none. */
  *next(): Task<Listed | "end" | "conflict limit"> {
    yield;
    const { settings, formula } = this;
    const { conflictLimit } = this.call;
    const call = {
      ...this.call,
      conflictLimit: conflictLimit && Math.max(0, conflictLimit - this.statistics().conflicts),
    };
    const isFirst = !this.checked;
    // Added variables would have to be decided again for each model, which doubles the work on a puzzle.
    const options = { ...settings.options, factor: false };
    this.checked ??= yield* CheckedRun.start(formula, {
      ...settings,
      options,
      isIncremental: true,
      keepsHistory: false,
    });
    const { run } = this.checked;
    if (isFirst) yield* run.freeze(formula, this.over);
    const claim = yield* isFirst ? run.solve(formula, call) : run.solveBlocked(formula, call);
    if (claim.status === "conflict limit") return claim.status;
    if (claim.status === "unsat") {
      this.certified = (yield* this.checked.certify(formula, claim)).certified;
      return "end";
    }
    const checked = yield* this.checked.certify(this.base, claim);
    if (checked.status !== "sat") throw new Refusal("the model is not certified");
    const chosen = this.choose(checked.model);
    const blocking = new Int32Array(chosen.length + 1);
    for (let index = 0; index < chosen.length; index++) blocking[index] = -chosen[index];
    this.formula = formula.with(blocking);
    this.count++;
    return { chosen, whole: checked.model };
  }

  close(): void {
    this.checked?.close();
  }

  private choose(model: Int32Array): Int32Array {
    const { over } = this;
    if (!this.places) {
      const places = new Map(Array.from(model, (literal, place) => [Math.abs(literal), place]));
      this.places = over.map((variable) => places.get(variable) ?? 0);
    }
    const chosen = new Int32Array(over.length);
    let key = "";
    for (let index = 0, bits = 0; index < over.length; index++) {
      chosen[index] = model[this.places[index]];
      if (Math.abs(chosen[index]) !== over[index])
        throw new Refusal(`the model leaves out the variable ${over[index]}`);
      bits = (bits << 1) | (chosen[index] >>> 31);
      if ((over.length - 1 - index) % BITS_PER_CHARACTER === 0) key += String.fromCharCode(bits);
    }
    if (this.listed.has(key)) throw new Refusal("a model has come twice");
    this.listed.add(key);
    return chosen;
  }
}
