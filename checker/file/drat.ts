// Reads a DRAT file into the elaborator, remembers its steps, and then undoes them one by one.
// What comes out is a buffer of LRAT steps. Nothing here is trusted: the kernel has yet to see them.

import { LimitError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import type { Formula } from "../../proof/formula.js";
import { StepReader } from "../../proof/steps/reader.js";
import type { DratSink, Encoding } from "../../proof/steps/sinks.js";
import type { Build } from "../../wasm/load.js";
import { isMemoryTrap } from "../../wasm/load.js";
import { InputClauses } from "../trim/input-clauses.js";
import { ListLog, MAX_LOG_BYTES } from "../trim/list-log.js";
import type { StepBuffer } from "../trim/step-buffer.js";
import { ABSENT, IGNORED, TAUTOLOGY } from "./elaborator/elaborator.js";
import type { ElaboratorHandle } from "./elaborator/host.js";
import { startElaborator } from "./elaborator/host.js";
import { JUSTIFIED, NOT_RUP } from "./elaborator/justify.js";
import { ProofRefusal, showClause } from "./refusals.js";
import { Renaming } from "./renaming.js";
import type { StepSettings } from "./step-check.js";
import { StepCheck } from "./step-check.js";

export interface DratSettings extends StepSettings {
  readonly engine: Build;
  /** Whether lemmas that the refutation does not use are checked too. */
  readonly everyStep: boolean;
  readonly deletions: "operational" | "specified";
  /** The most memory for the proof's lemmas, if that is less than they can take anyway. */
  readonly maxLemmaBytes?: number | undefined;
  readonly onNotice?: ((text: string) => void) | undefined;
}

/** Leaves 32-bit ids for the formula and for the units that the elaborator adds. */
const MAX_LEMMAS = 500_000_000;
const STEPS_BETWEEN_PAUSES = 1 << 10;
/** Finding hints counts as this many steps. */
const STEPS_PER_CHECK = 1 << 5;
const CLAUSE_LIMITS = {
  wasm: "WebAssembly's limit of 1 GiB (the slower js engine takes 8 GiB)",
  js: "the limit of 8 GiB, or the memory of this machine",
};

const tooLarge = (limit: string): LimitError =>
  new LimitError(
    `the proof is too large for the DRAT elaborator: ${limit}; have the solver write LRAT, which is checked as a stream`,
  );

/** Like `push` and `finish`, `elaborate` throws a ProofRefusal for an invalid step. */
export class DratCheck extends StepCheck implements DratSink {
  /** Whether propagation has reached a conflict. Later steps are read and dropped, so the writer's pipe stays open. */
  isRefuted = false;
  /** The number of lemmas before the empty clause, including those after the conflict. */
  lemmasRead = 0;
  protected readonly reader: StepReader;
  private readonly elaborator: ElaboratorHandle;
  private readonly renaming: Renaming;
  private readonly inputs: InputClauses;
  /** The lemmas as the file gave them, each tagged with its place there. Their ids follow those of the inputs. */
  private readonly lemmas = new ListLog();
  /** The id of each step's clause, negated for a deletion. */
  private readonly history = new IntList();
  private refusal: ProofRefusal | undefined;

  constructor(
    formula: Formula,
    encoding: Encoding,
    private readonly buffer: StepBuffer,
    protected readonly settings: DratSettings,
  ) {
    super();
    const { clauseCount, literals } = formula;
    this.reader = StepReader.drat(encoding, this);
    this.renaming = new Renaming(formula);
    this.inputs = new InputClauses(formula);
    this.elaborator = startElaborator(
      settings.engine,
      [clauseCount, literals.length - clauseCount, settings.everyStep],
      (text) => settings.onNotice?.(text),
    );
  }

  /** The lemmas up to the conflict. */
  get lemmaCount(): number {
    return this.lemmas.count;
  }

  /** To be run before the first `push`. */
  *load(): Generator<void, void, void> {
    for (let first = 1; first <= this.inputs.count && !this.isRefuted; first += STEPS_BETWEEN_PAUSES) {
      this.withinMemory(() =>
        this.loadInputs(first, Math.min(first + STEPS_BETWEEN_PAUSES - 1, this.inputs.count)),
      );
      yield;
    }
  }

  add(literals: Int32Array): void {
    if (this.isComplete) return;
    this.isComplete = literals.length === 0;
    if (!this.isComplete) this.lemmasRead++;
    if (this.isRefuted) return;
    if (this.isComplete) {
      const reason = "the empty clause is not RUP: unit propagation reaches no conflict";
      this.refusal = new ProofRefusal(reason, { place: this.place(), lemma: [] });
      return;
    }
    const limit = Math.min(this.settings.maxLemmaBytes ?? MAX_LOG_BYTES, MAX_LOG_BYTES);
    if (this.lemmas.count === MAX_LEMMAS) throw tooLarge(`it passes the limit of ${MAX_LEMMAS} lemmas`);
    if (this.lemmas.bytes >= limit)
      throw tooLarge(`its lemmas pass the limit of ${Math.floor(limit / 2 ** 20)} MiB`);
    this.lookForWitness(literals);
    this.lemmas.push(literals, this.place());
    const id = this.inputs.count + this.lemmas.count;
    this.history.push(id);
    this.isRefuted = Boolean(this.elaborator.add(id, this.send(literals)));
  }

  delete(literals: Int32Array): void {
    if (this.isRefuted || this.isComplete || this.settings.keepsDeleted) return;
    const id = this.elaborator.delete(this.send(literals), this.settings.deletions === "operational");
    if (id === ABSENT) this.noteAbsentDeletion();
    else if (id === IGNORED) this.noteUnitDeletion();
    else if (id !== TAUTOLOGY) this.history.push(-id);
  }

  /** Fills the buffer. Before each pause it tells what share of the steps it has undone. */
  *elaborate(onProgress: (share: number) => void): Generator<void, void, void> {
    const { history, settings } = this;
    const steps = history.size;
    if (!this.isRefuted && !settings.everyStep) {
      const reason =
        "the proof ends without the empty clause, and unit propagation reaches no conflict: it may be truncated";
      throw this.refusal ?? new ProofRefusal(reason, { place: this.place() });
    }
    this.withinMemory(() => this.elaborator.turnAround());
    while (history.size > 0) {
      this.withinMemory(() => this.undoSome());
      this.recordSteps();
      onProgress(1 - history.size / steps);
      yield;
    }
    if (this.refusal) throw this.refusal;
    this.withinMemory(() => this.elaborator.finish());
    this.recordSteps();
  }

  private loadInputs(firstId: number, lastId: number): void {
    for (let id = firstId; id <= lastId && !this.isRefuted; id++) {
      const literals = this.inputs.get(id);
      if (literals.length === 0) this.buffer.push(this.inputs.count + 1, literals, Int32Array.of(id));
      this.isRefuted = literals.length === 0 || Boolean(this.elaborator.add(id, this.send(literals)));
    }
  }

  private undoSome(): void {
    const { history, elaborator, settings } = this;
    for (let effort = 0; effort < STEPS_BETWEEN_PAUSES && history.size > 0; effort++) {
      const id = history.items[--history.size];
      if (id < 0) elaborator.add(-id, this.send(this.literalsOf(-id)));
      else if (elaborator.remove(id)) {
        const outcome = elaborator.justify(id, this.send(this.literalsOf(id)), !settings.rupOnly);
        if (outcome !== JUSTIFIED) this.refusal = this.refuse(id, outcome);
        // Steps are undone last first. When all are checked, go on, so as to report the earliest fault.
        if (this.refusal && !settings.everyStep) throw this.refusal;
        effort += STEPS_PER_CHECK;
      }
    }
  }

  private recordSteps(): void {
    this.buffer.pushAll(this.elaborator.takeSteps(), (_id, words, literals, hints) =>
      this.renaming.decode(words, literals, hints),
    );
  }

  private refuse(id: number, obstacle: number): ProofRefusal {
    const lemma = Array.from(this.literalsOf(id));
    const details = { place: this.lemmas.tag(id - this.inputs.count - 1), lemma };
    const notRup = `the lemma ${showClause(lemma)} is not RUP: with its literals false, unit propagation reaches no conflict`;
    if (obstacle === NOT_RUP) return new ProofRefusal(`${notRup}; only RUP is allowed`, details);
    const candidate = Array.from(this.literalsOf(obstacle));
    const source = obstacle <= this.inputs.count ? `clause ${obstacle} of the formula` : "an earlier lemma";
    const notRat = `nor is it RAT on ${lemma[0]}: its resolvent with the candidate ${showClause(candidate)}, ${source}, is not RUP`;
    return new ProofRefusal(`${notRup}; ${notRat}`, { ...details, candidate });
  }

  private literalsOf(id: number): Int32Array {
    return id <= this.inputs.count ? this.inputs.get(id) : this.lemmas.items(id - this.inputs.count - 1);
  }

  /** Puts a clause in the elaborator's inbox, and returns its size. */
  private send(literals: Int32Array): number {
    this.renaming.encode(literals, this.elaborator.inbox(literals.length));
    return literals.length;
  }

  protected override read(action: () => void): void {
    super.read(() => this.withinMemory(action));
  }

  private withinMemory(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw isMemoryTrap(error)
        ? tooLarge(`its live clauses pass ${CLAUSE_LIMITS[this.elaborator.build]}`)
        : error;
    }
  }
}
