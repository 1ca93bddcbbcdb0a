// One elaborator at work on a DRAT proof: forward to the conflict, and then back, undoing the steps one by one.

import type { Task } from "../../base/task.js";
import type { Formula } from "../../proof/formula.js";
import { hintsStart, lemmaEnd, literalsEnd, literalsStart, witnessStart } from "../../proof/steps/layout.js";
import { ELABORATOR } from "../../wasm/elaborator.generated.js";
import type { Handle } from "../../wasm/handle.js";
import { start } from "../../wasm/handle.js";
import type { InputClauses } from "../trim/input-clauses.js";
import type { ListLog } from "../trim/list-log.js";
import { Elaborator } from "./elaborator/elaborator.js";
import { JUSTIFIED } from "./elaborator/justify.js";
import { Renaming } from "./renaming.js";
import type { StepSettings } from "./step-check.js";
import { WitnessLog } from "./witness-log.js";

/** A lemma that is neither RUP nor RAT or SR, and what `justify` said of it. */
export interface InvalidLemma {
  readonly id: number;
  readonly obstacle: number;
}

export const STEPS_BETWEEN_PAUSES = 1 << 10;
/** Finding hints counts as this many steps. */
export const STEPS_PER_CHECK = 1 << 5;

/** A history has the id of each step's clause, negated for a deletion. The lemmas' ids follow those of the inputs. */
export class Elaboration {
  readonly elaborator: Handle<Elaborator>;
  readonly witnesses = new WitnessLog();
  private readonly renaming: Renaming;

  constructor(
    formula: Formula,
    private readonly inputs: InputClauses,
    readonly lemmas: ListLog,
    private readonly settings: StepSettings,
  ) {
    const { clauseCount, literals } = formula;
    this.renaming = new Renaming(formula);
    this.elaborator = start(
      settings.engine,
      { js: Elaborator, wasm: ELABORATOR },
      [clauseCount, literals.length - clauseCount, settings.everyStep === true],
      { onNotice: settings.onNotice },
    );
  }

  literalsOf(id: number): Int32Array {
    return id <= this.inputs.count ? this.inputs.get(id) : this.lemmas.items(id - this.inputs.count - 1);
  }

  /** Adds the formula's clauses up to this id, of which none is empty. Returns whether propagation reaches a conflict. */
  *load(lastId = this.inputs.count): Task<boolean> {
    const { elaborator, inputs } = this;
    elaborator.reserve(this.renaming.denseVariables + 1);
    for (let first = 1; first <= lastId; first += STEPS_BETWEEN_PAUSES) {
      const last = Math.min(first + STEPS_BETWEEN_PAUSES - 1, lastId);
      elaborator.storeInputs(first, this.send(inputs.range(first, last)));
      yield;
    }
    for (let added = 0; added < lastId; added += STEPS_BETWEEN_PAUSES) {
      if (elaborator.addInputs(added + STEPS_BETWEEN_PAUSES)) return true;
      yield;
    }
    return false;
  }

  /** Adds a clause, or undoes its deletion. Returns whether propagation reaches a conflict. */
  add(id: number, literals = this.literalsOf(id)): boolean {
    return this.elaborator.add(id, this.send(literals));
  }

  delete(literals: Int32Array, keepsUnits: boolean): number {
    return this.elaborator.delete(this.send(literals), keepsUnits);
  }

  justify(id: number, allowsRat = !this.settings.rupOnly): number {
    if (allowsRat && this.witnesses.has(id)) {
      this.elaborator.takeWitness(this.send(this.witnesses.get(id)));
      return this.elaborator.justifyByWitness(id, this.send(this.literalsOf(id)));
    }
    return this.elaborator.justify(id, this.send(this.literalsOf(id)), allowsRat);
  }

  /** The steps since the last call, latest first. They are valid until the next call of any method. */
  takeSteps(): Int32Array {
    const steps = this.elaborator.takeSteps();
    for (let at = 0; at < steps.length; at = lemmaEnd(steps, at)) {
      this.renaming.decode(steps, literalsStart(at), literalsEnd(steps, at));
      this.renaming.decode(steps, witnessStart(steps, at), hintsStart(steps, at));
    }
    return steps;
  }

  /** Goes forward again, to the very state that reading the proof left. Pauses now and then. */
  *replay(history: Int32Array): Task<void> {
    yield* this.load();
    for (let index = 0; index < history.length; index++) {
      const id = history[index];
      if (id > 0) this.add(id);
      else this.delete(this.literalsOf(-id), false);
      if (index % STEPS_BETWEEN_PAUSES === 0) yield;
    }
  }

  /**
   * Undoes the history alone, and tells how many steps are left before each pause. It ends at the latest invalid lemma
   * that is marked. If all are marked, it goes on so as to return the earliest.
   */
  *undo(history: Int32Array, onPause: (stepsLeft: number) => void): Task<InvalidLemma | undefined> {
    const { elaborator } = this;
    let invalid: InvalidLemma | undefined;
    elaborator.turnAround(elaborator.latestId(), 1);
    for (let left = history.length, effort = 0; left > 0; effort++) {
      const id = history[--left];
      if (id < 0) this.add(-id);
      else if (elaborator.remove(id)) {
        const obstacle = this.justify(id);
        if (obstacle !== JUSTIFIED) invalid = { id, obstacle };
        if (invalid && !this.settings.everyStep) return invalid;
        effort += STEPS_PER_CHECK;
      }
      if (effort < STEPS_BETWEEN_PAUSES && left > 0) continue;
      effort = 0;
      yield onPause(left);
    }
    if (!invalid) elaborator.finish();
    return invalid;
  }

  /** Puts literals in the elaborator's inbox, and returns their number. */
  private send(literals: Int32Array): number {
    this.renaming.encode(literals, this.elaborator.inbox(literals.length));
    return literals.length;
  }
}
