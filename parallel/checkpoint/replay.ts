// Has the kernel check a checkpoint's steps again, and works out what the next workers inherit from them.

import { IntList } from "../../base/int-list.js";
import type { Task } from "../../base/task.js";
import type { BatchChecker } from "../../checker/feed/batch-checker.js";
import { lemmaAt, refusalOfLemma } from "../../checker/feed/refusals.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import { Refusal } from "../../checker/kernel/index.js";
import { isLiteral } from "../../proof/limits.js";
import { EXTENSION_RANGE } from "../../proof/steps/extensions.js";
import { LOG_HEADER_WORDS } from "../../proof/steps/log.js";
import type { LogSink } from "../../proof/steps/log-reader.js";
import { readStepLog } from "../../proof/steps/log-reader.js";
import { Origin } from "../../proof/steps/origin.js";
import { RECORD_HEADER_WORDS } from "../../solver/search/exchange.js";
import { MAX_INHERITED_WORDS } from "../pool.js";
import type { Frame } from "./journal.js";

/** Small enough for several kernels to share, and to pause between. */
const BATCH_WORDS = 1 << 17;
/** The steps do not tell a lemma's glue. With these, short ones stay long, and others until a few reductions miss them. */
const SHORT_SIZE = 30;
const GLUE = { short: 2, long: 4 };

export interface Inheritance {
  /** For `Problem.inherited`. */
  readonly records: Int32Array;
  /** The proof's names of their extension variables. */
  readonly extensions: number[];
  /** The ids of the live lemmas that nobody will cite. */
  readonly unused: number[];
}

export class Replay implements LogSink {
  latestId: number;
  /** How many extension variables the steps have named. */
  extensions = 0;
  isRefuted = false;
  /** That of the last frame. */
  tree: Int32Array | undefined;
  /** The literals of the live lemmas, by id and in its order. */
  readonly live = new Map<number, Int32Array>();
  /** The live ones that elimination has made. The next engine makes its own, and copies would only slow it. */
  private readonly resolvents = new Set<number>();

  /** `onAccepted` gets the steps as a stitcher's does. */
  constructor(
    private readonly formula: SealedFormula,
    private readonly checker: BatchChecker,
    private readonly allowsRat: boolean,
    private readonly onAccepted: (log: Int32Array) => void,
  ) {
    this.latestId = formula.clauseCount;
  }

  /** Throws a Refusal if a step is malformed or invalid. */
  *run(frames: Iterable<Frame>): Task<void> {
    for (const { steps, tree } of frames) {
      if (readStepLog(steps, this) < steps.length) throw new Refusal("a frame ends inside a step");
      this.tree = tree.slice();
      yield* this.checker.keepUp();
      yield;
    }
    this.submit();
    yield* this.checker.finish();
  }

  add(id: number, literals: Int32Array, hints: Int32Array, origin: number): void {
    if (id !== this.latestId + 1 || origin < 0 || this.isRefuted) throw new Refusal("it is out of turn", id);
    for (let at = 0; at < literals.length; at++) {
      const extension = Math.abs(literals[at]) - this.formula.maxVariable;
      if (!isLiteral(literals[at]) || (extension > 0 && !this.allowsRat))
        throw new Refusal(`${literals[at]} is no literal of the formula`, id);
      this.extensions = Math.max(this.extensions, extension);
    }
    this.latestId = id;
    this.isRefuted = literals.length === 0;
    this.live.set(id, literals.slice());
    if (origin === Origin.resolvent && literals.length > 1) this.resolvents.add(id);
    this.checker.batch.add(id, literals, hints, origin);
    if (this.checker.batch.size >= BATCH_WORDS) this.submit();
  }

  delete(id: number): void {
    if (!this.live.delete(id)) throw new Refusal(`clause ${id} is deleted, but it is no live lemma`);
    this.resolvents.delete(id);
    this.checker.batch.delete(id);
  }

  /** The latest lemmas, each once, and all short ones. Those of `kept` are the tree's, which will delete them. */
  inheritance(kept: ReadonlySet<number>): Inheritance {
    const records = new IntList();
    const names = new Map<number, number>();
    const seen = new Set<string>();
    const unused: number[] = [];
    for (const [id, literals] of [...this.live].reverse()) {
      if (kept.has(id)) continue;
      const key = literals.toSorted().join();
      const room = literals.length <= 2 ? MAX_INHERITED_WORDS : MAX_INHERITED_WORDS / 2;
      const fits = records.size + RECORD_HEADER_WORDS + literals.length <= room;
      if (!fits || seen.has(key) || this.resolvents.has(id)) {
        unused.push(id);
        continue;
      }
      seen.add(key);
      for (const word of [id, literals.length <= SHORT_SIZE ? GLUE.short : GLUE.long, literals.length])
        records.push(word);
      for (const literal of literals) {
        const variable = Math.abs(literal);
        if (variable > this.formula.maxVariable && !names.has(variable))
          names.set(variable, EXTENSION_RANGE + names.size);
        records.push(Math.sign(literal) * (names.get(variable) ?? variable));
      }
    }
    return { records: records.copy(), extensions: [...names.keys()], unused };
  }

  private submit(): void {
    this.checker.submit(({ log, fault, ratSteps }) => {
      if (fault) throw refusalOfLemma(fault, lemmaAt(log, fault.stepAt));
      const onlyRat = ratSteps.find((at) => Math.abs(log[at + LOG_HEADER_WORDS]) <= this.formula.maxVariable);
      if (onlyRat !== undefined) throw new Refusal("it is only RAT", log[onlyRat + 1]);
      this.onAccepted(log);
    });
  }
}
