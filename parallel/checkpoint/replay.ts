// Has the kernel check the steps that a split run begins with: a checkpoint's, or those that break its symmetry.

import type { Task } from "../../base/task.js";
import type { Checker } from "../../checker/feed/checker.js";
import { refusalAt } from "../../checker/feed/refusals.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import { Refusal } from "../../checker/kernel/index.js";
import { isLiteral } from "../../checker/kernel/readers/index.js";
import * as Step from "../../proof/steps/layout.js";
import type { InPlaceSink } from "../../proof/steps/log-reader.js";
import { walkStepLog, witnessAt } from "../../proof/steps/log-reader.js";
import type { Frame } from "./frame.js";
import { LiveLemmas } from "./live-lemmas.js";

/** Small enough for several kernels to share, and to pause between. */
const BATCH_WORDS = 1 << 17;

export class Replay implements InPlaceSink {
  latestId: number;
  /** How many extension variables the steps have named. */
  extensions = 0;
  isRefuted = false;
  /** That of the last frame. */
  tree: Int32Array | undefined;
  readonly live: LiveLemmas;

  constructor(
    private readonly formula: SealedFormula,
    private readonly checker: Checker,
    private readonly allowsRat: boolean,
    private readonly allowsSr: boolean,
  ) {
    this.latestId = formula.clauseCount;
    this.live = new LiveLemmas(formula.clauseCount + 1);
  }

  /** Throws a Refusal if a step is malformed or invalid. */
  *run(frames: Iterable<Pick<Frame, "steps"> & Partial<Frame>>): Task<void> {
    for (const { steps, tree } of frames) {
      if (walkStepLog(steps, this) < steps.length) throw new Refusal("a frame ends inside a step");
      this.tree = tree?.slice();
      yield* this.checker.keepUp();
      yield;
    }
    this.submit();
    yield* this.checker.finish();
  }

  addAt(log: Int32Array, at: number): void {
    const id = Step.idOf(log, at);
    if (id !== this.latestId + 1 || Step.originOf(log, at) < 0 || this.isRefuted)
      throw new Refusal("it is out of turn", id);
    const { maxVariable } = this.formula;
    for (let index = Step.literalsStart(at), end = Step.literalsEnd(log, at); index < end; index++) {
      const extension = Math.abs(log[index]) - maxVariable;
      if (!isLiteral(log[index]) || (extension > 0 && !this.allowsRat))
        throw new Refusal(`${log[index]} is no literal of the formula`, id);
      if (extension > this.extensions) this.extensions = extension;
    }
    const isOwn = (literal: number): boolean => Math.abs(literal) <= maxVariable;
    if (Step.hasWitness(log, at) && !(this.allowsSr && witnessAt(log, at).every(isOwn)))
      throw new Refusal("it has a witness that this run cannot take", id);
    this.latestId = id;
    this.isRefuted = Step.literalCount(log, at) === 0;
    this.live.add(log, at);
    this.checker.batch.append(log, at, Step.lemmaEnd(log, at));
    if (this.checker.batch.size >= BATCH_WORDS) this.submit();
  }

  delete(id: number): void {
    if (!this.live.delete(id)) throw new Refusal(`clause ${id} is deleted, but it is no live lemma`);
    this.checker.batch.delete(id);
  }

  private submit(): void {
    this.checker.submit(({ log, fault, ratSteps }) => {
      if (fault) throw refusalAt(log, fault);
      const onlyRat = ratSteps.find(
        (at) => !Step.hasWitness(log, at) && Math.abs(Step.pivotOf(log, at)) <= this.formula.maxVariable,
      );
      if (onlyRat !== undefined) throw new Refusal("it is only RAT", Step.idOf(log, onlyRat));
    });
  }
}
