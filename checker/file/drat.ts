// Reads a DRAT, DPR or DSR file into an elaborator, remembers its steps, and then has them undone.
// What comes out is a buffer of LRAT steps. Nothing here is trusted: the kernel has yet to see them.

import { LimitError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import type { Task } from "../../base/task.js";
import type { ProofFormat } from "../../proof/formats.js";
import { hasWitnesses, isSr } from "../../proof/formats.js";
import type { Formula } from "../../proof/formula.js";
import { StepReader } from "../../proof/steps/reader.js";
import type { DratSink } from "../../proof/steps/sinks.js";
import { Witnesses } from "../../proof/steps/witness.js";
import { isMemoryTrap } from "../../wasm/load.js";
import { showClause } from "../feed/refusals.js";
import { InputClauses } from "../trim/input-clauses.js";
import { ListLog, MAX_LOG_BYTES } from "../trim/list-log.js";
import type { StepBuffer } from "../trim/step-buffer.js";
import type { InvalidLemma } from "./elaboration.js";
import { Elaboration, STEPS_BETWEEN_PAUSES } from "./elaboration.js";
import { ABSENT, IGNORED, TAUTOLOGY } from "./elaborator/elaborator.js";
import { NOT_RUP } from "./elaborator/justify.js";
import { ProofRefusal } from "./refusals.js";
import type { Helpers } from "./shared/helpers.js";
import { undoWith } from "./shared/helpers.js";
import type { StepSettings } from "./step-check.js";
import { StepCheck } from "./step-check.js";

/** Leaves 32-bit ids for the formula and for the units that the elaborator adds. */
const MAX_LEMMAS = 500_000_000;
const DELETED = -1;
const CLAUSE_LIMITS = {
  wasm: "WebAssembly's limit of 4 GiB (the slower js engine takes 8 GiB)",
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
  private elaboration: Elaboration;
  private readonly inputs: InputClauses;
  /** The lemmas as the file gave them, each tagged with its place there. Their ids follow those of the inputs. */
  private readonly lemmas: ListLog;
  /** The id of each step's clause, negated for a deletion. */
  private readonly history = new IntList();
  private refusal: ProofRefusal | undefined;
  /**
   * For a second reading: the steps from the first unread witness on, as the file gave them. A lemma's tag is its place,
   * and a deletion's is DELETED. The history has those before.
   */
  private spool: { readonly earlier: number; readonly steps: ListLog } | undefined;
  /** That of the step which a second reading has come to. */
  private replayedPlace: number | undefined;

  constructor(
    private readonly formula: Formula,
    private readonly format: ProofFormat,
    private readonly buffer: StepBuffer,
    protected readonly settings: StepSettings,
    private readonly helpers?: Helpers,
  ) {
    super();
    this.reader = StepReader.drat(format.encoding, this, isSr(format));
    this.inputs = new InputClauses(formula);
    this.lemmas = new ListLog(helpers && SharedArrayBuffer);
    this.elaboration = new Elaboration(formula, this.inputs, this.lemmas, settings);
  }

  /** The lemmas up to the conflict. */
  get lemmaCount(): number {
    return this.lemmas.count;
  }

  /** To be run before the first `push`. */
  *load(): Task<void> {
    const { inputs } = this;
    const emptyId = inputs.firstEmpty();
    this.isRefuted = yield* this.elaboration.load(emptyId === undefined ? inputs.count : emptyId - 1);
    if (this.isRefuted || emptyId === undefined) return;
    this.buffer.push(inputs.count + 1, inputs.get(emptyId), Int32Array.of(emptyId));
    this.isRefuted = true;
  }

  override place(): number {
    return this.replayedPlace ?? super.place();
  }

  add(numbers: Int32Array): void {
    if (this.isComplete) return;
    if (this.settings.mayHaveWitnesses && !hasWitnesses(this.format) && !this.isRefuted)
      this.lookForWitness(numbers);
    this.keepInSpool(numbers, this.place());
    this.isComplete = numbers.length === 0;
    if (!this.isComplete) this.lemmasRead++;
    if (this.isRefuted) return;
    if (this.isComplete) {
      const reason = "the empty clause is not RUP: unit propagation reaches no conflict";
      this.refusal = new ProofRefusal(reason, { place: this.place(), lemma: [] });
      return;
    }
    this.refusePastLimits();
    const id = this.inputs.count + this.lemmas.count + 1;
    const literals = hasWitnesses(this.format) ? this.keepWitness(id, numbers) : numbers;
    this.lemmas.push(literals, this.place());
    this.history.push(id);
    this.isRefuted = this.elaboration.add(id, literals);
  }

  delete(literals: Int32Array): void {
    if (!this.isComplete) this.keepInSpool(literals, DELETED);
    if (this.isRefuted || this.isComplete || this.settings.keepsDeleted) return;
    const id = this.elaboration.delete(literals, this.settings.deletions !== "specified");
    if (id === ABSENT) this.noteAbsentDeletion();
    else if (id === IGNORED) this.noteUnitDeletion();
    else if (id !== TAUTOLOGY) this.history.push(-id);
  }

  /** Fills the buffer. Before each pause it tells what share of the steps it has undone. */
  *elaborate(onProgress: (share: number) => void): Task<void> {
    if (!this.isRefuted && !this.settings.everyStep) {
      const reason =
        "the proof ends without the empty clause, and unit propagation reaches no conflict: it may be truncated";
      throw this.refusal ?? new ProofRefusal(reason, { place: this.place() });
    }
    if (!(yield* this.undoWithHelpers(onProgress))) yield* this.undoAlone(onProgress);
    if (this.refusal) throw this.refusal;
  }

  /** Gives all the steps that were read to a check that reads witnesses. There must be an unread one. */
  *readAgain(other: DratCheck): Task<void> {
    const { earlier = 0, steps = new ListLog() } = this.spool ?? {};
    const stepAt = (index: number): [Int32Array, number] => {
      if (index >= earlier) return [steps.items(index - earlier), steps.tag(index - earlier)];
      const id = this.history.items[index];
      if (id < 0) return [this.elaboration.literalsOf(-id), DELETED];
      // A repeated pivot that does not look like a witness is only that.
      return [Int32Array.from(new Set(this.elaboration.literalsOf(id))), this.placeOf(id)];
    };
    for (let index = 0; index < earlier + steps.count; index++) {
      const [numbers, place] = stepAt(index);
      if (place !== DELETED) other.replayedPlace = place;
      other.read(() => (place === DELETED ? other.delete(numbers) : other.add(numbers)));
      if (index % STEPS_BETWEEN_PAUSES === 0) yield;
    }
  }

  private keepInSpool(numbers: Int32Array, tag: number): void {
    if (this.unreadWitnessAt === undefined) return;
    this.spool ??= { earlier: this.history.size, steps: new ListLog() };
    this.refusePastLimits();
    this.spool.steps.push(numbers, tag);
  }

  /** Returns the lemma's literals. */
  private keepWitness(id: number, numbers: Int32Array): Int32Array {
    const { literals, witness } = this.readWitness(numbers);
    if (witness.length > 0) this.elaboration.witnesses.set(id, witness);
    return literals;
  }

  private refusePastLimits(): void {
    const limit = Math.min(this.settings.maxLemmaBytes ?? MAX_LOG_BYTES, MAX_LOG_BYTES);
    if (this.lemmas.count === MAX_LEMMAS) throw tooLarge(`it passes the limit of ${MAX_LEMMAS} lemmas`);
    if (this.lemmas.bytes + this.elaboration.witnesses.bytes + (this.spool?.steps.bytes ?? 0) >= limit)
      throw tooLarge(`its lemmas pass the limit of ${Math.floor(limit / 2 ** 20)} MiB`);
  }

  private placeOf(id: number): number {
    return this.lemmas.tag(id - this.inputs.count - 1);
  }

  /** If a thread meets an invalid lemma, this restores the state and returns false. So only one thread ever refuses. */
  private *undoWithHelpers(onProgress: (share: number) => void): Task<boolean> {
    const { helpers, formula, settings, buffer } = this;
    // Which clauses a witness must answer for depends on all that later lemmas have marked, so one thread does it.
    if (!helpers || this.history.size === 0 || this.witnesses !== Witnesses.None) return false;
    const history = new Int32Array(new SharedArrayBuffer(4 * this.history.size));
    history.set(this.history.view());
    const { everyStep, rupOnly } = settings;
    const shared = {
      formula,
      history,
      settings: { engine: this.elaboration.elaborator.build, everyStep, rupOnly },
    };
    const isDone = yield* undoWith(helpers, this.elaboration, buffer, shared, (left) =>
      onProgress(1 - left / history.length),
    );
    helpers.close();
    if (isDone) return true;
    buffer.clear();
    this.elaboration = new Elaboration(formula, this.inputs, this.lemmas, shared.settings);
    yield* this.elaboration.replay(history);
    return false;
  }

  private *undoAlone(onProgress: (share: number) => void): Task<void> {
    const { elaboration, buffer, history } = this;
    const invalid = yield* elaboration.undo(history.view(), (left) => {
      buffer.pushAll(elaboration.takeSteps());
      onProgress(1 - left / history.size);
    });
    if (invalid) throw this.refuse(invalid);
    buffer.pushAll(elaboration.takeSteps());
  }

  private refuse({ id, obstacle }: InvalidLemma): ProofRefusal {
    const lemma = Array.from(this.elaboration.literalsOf(id));
    const details = { place: this.placeOf(id), lemma };
    const notRup = `the lemma ${showClause(lemma)} is not RUP: with its literals false, unit propagation reaches no conflict`;
    if (obstacle === NOT_RUP) return new ProofRefusal(`${notRup}; only RUP is allowed`, details);
    const candidate = Array.from(this.elaboration.literalsOf(obstacle));
    const source = obstacle <= this.inputs.count ? `clause ${obstacle} of the formula` : "an earlier lemma";
    const failing = obstacle === id ? "the lemma itself" : `the clause ${showClause(candidate)}, ${source},`;
    const cause = this.elaboration.witnesses.has(id)
      ? `nor is it SR: the image of ${failing} under the witness is not RUP`
      : `nor is it RAT on ${lemma[0]}: its resolvent with the candidate ${showClause(candidate)}, ${source}, is not RUP`;
    return new ProofRefusal(`${notRup}; ${cause}`, { ...details, candidate });
  }

  /** For `catch`, around any work of this check: memory that has run out becomes a LimitError. */
  readonly explainFailure = (error: unknown): never => {
    const limit = CLAUSE_LIMITS[this.elaboration.elaborator.build];
    throw isMemoryTrap(error) ? tooLarge(`its live clauses pass ${limit}`) : error;
  };
}
