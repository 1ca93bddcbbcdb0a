// Joins the step logs of several engines into one proof. Each engine numbers its lemmas on from the
// formula's last clause, and may cite the formula and its own earlier lemmas, but no other engine's.
//
// A step is renumbered, then checked, and only then written. So whatever an engine sends, the proof
// holds only what the kernel has accepted, and stays valid when that engine is heard no further.

import { LimitError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import type { Formula } from "../../proof/formula.js";
import type { ProofFormat } from "../../proof/steps/detect.js";
import { Encoder } from "../../proof/steps/encoder.js";
import { DELETION } from "../../proof/steps/log.js";
import { Origin } from "../../proof/steps/origin.js";
import { DratWriter, LratWriter } from "../../proof/steps/writers.js";
import { IntStack } from "../../wasm/int-stack.js";
import type { LratKernel } from "../kernel/lrat.js";
import { Refusal } from "../kernel/refusal.js";
import { ClauseStore, LITERALS, SIZE } from "../kernel/store.js";

const MAX_ID = 2 ** 31 - 1;
const DELETED = 0;
const HEADER_WORDS = 4;
const NOTHING = new Int32Array(0);

/** The one proof. */
export class Stitcher {
  /** Once the empty clause is in, nothing more may be added. */
  isRefuted = false;
  private latestId: number;
  private readonly output: Output | undefined;
  /** By variable; all 0 between steps. */
  private readonly marks: Uint8Array;

  constructor(
    readonly formula: Formula,
    private readonly kernel: LratKernel,
    format?: ProofFormat,
  ) {
    this.latestId = formula.clauseCount;
    this.marks = new Uint8Array(formula.maxVariable + 1);
    this.output = format && new Output(format, formula.clauseCount);
  }

  /** Returns the lemma's id, or throws a Refusal and leaves the proof as it was. */
  add(lemma: Int32Array, hints: Int32Array): number {
    const { kernel } = this;
    const id = this.latestId + 1;
    if (id > MAX_ID) throw new LimitError("the run has used up its 2,147,483,647 clause ids");
    this.requirePlain(lemma);
    const { ratLemmas } = kernel;
    kernel.add(id, lemma, hints);
    // Sound, but no engine makes one, and not every outside checker takes it.
    if (kernel.ratLemmas > ratLemmas && kernel.delete(id)) throw new Refusal("it is only RAT");
    this.output?.add(id, lemma, hints);
    this.isRefuted = lemma.length === 0;
    this.latestId = id;
    return id;
  }

  delete(id: number): void {
    if (!this.isRefuted && this.kernel.delete(id)) this.output?.delete(id);
  }

  /** The bytes since the last call, lent until the next step. */
  takeBytes(): Uint8Array {
    return this.output?.take() ?? new Uint8Array(0);
  }

  /** The kernel would take new variables, tautologies and repeats, but not every outside checker does. */
  private requirePlain(lemma: Int32Array): void {
    const { marks } = this;
    let at = 0;
    for (; at < lemma.length; at++) {
      const variable = Math.abs(lemma[at]);
      if (variable === 0 || variable >= marks.length || marks[variable] !== 0) break;
      marks[variable] = 1;
    }
    for (let marked = 0; marked < at; marked++) marks[Math.abs(lemma[marked])] = 0;
    if (at === lemma.length) return;
    const variable = Math.abs(lemma[at]);
    if (variable === 0 || variable >= marks.length)
      throw new Refusal(`${lemma[at]} is no literal of the formula`);
    throw new Refusal(`it has the variable ${variable} twice`);
  }
}

/** One engine's part in the proof. After a Refusal it must be fed no more. */
export class WorkerProof {
  /** By the engine's id, less the inputs and 1: the id in the proof. */
  private readonly ids = new IntList();
  /** The start of a step that the last fragment cut short. */
  private rest: Int32Array = NOTHING;

  constructor(private readonly proof: Stitcher) {}

  /** Takes the next words of the engine's log, and overwrites them. */
  take(fragment: Int32Array): void {
    const log = this.rest.length === 0 ? fragment : joined(this.rest, fragment);
    let at = 0;
    while (at + 2 <= log.length && !this.proof.isRefuted) {
      const end = log[at] === DELETION ? at + 2 : this.endOfLemma(log, at);
      if (end > log.length) break;
      if (log[at] === DELETION) this.delete(log[at + 1]);
      else this.add(log, at, end);
      at = end;
    }
    this.rest = log.slice(at);
  }

  /** The proof's id for one of the engine's live clauses. */
  idOf(id: number): number {
    const index = id - this.proof.formula.clauseCount - 1;
    const found = index < 0 ? id : index < this.ids.size ? this.ids.items[index] : DELETED;
    if (found <= DELETED) throw new Refusal(`it cites clause ${id}, which is not live`);
    return found;
  }

  private endOfLemma(log: Int32Array, at: number): number {
    if (at + HEADER_WORDS > log.length) return at + HEADER_WORDS;
    const size = log[at + 2];
    const hints = log[at + 3];
    // Each literal, and each hint but the last, assigns a variable.
    if (size < 0 || hints < 0 || size + hints > 2 * this.proof.formula.maxVariable + 1)
      throw new Refusal(`no step has ${size} literals and ${hints} hints`, log[at + 1]);
    return at + HEADER_WORDS + size + hints;
  }

  private add(log: Int32Array, start: number, end: number): void {
    const { clauseCount } = this.proof.formula;
    const id = log[start + 1];
    const literals = start + HEADER_WORDS;
    const hints = literals + log[start + 2];
    try {
      if (id !== clauseCount + this.ids.size + 1) throw new Refusal("its id is not the next one");
      for (let at = hints; at < end; at++) log[at] = this.idOf(log[at]);
      this.ids.push(this.proof.add(log.subarray(literals, hints), log.subarray(hints, end)));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new Refusal(`${error.reason} (technique: ${Origin[log[start]] ?? "unknown"})`, id);
    }
  }

  /** The formula's clauses stay, since the other engines may still need them. */
  private delete(id: number): void {
    const index = id - this.proof.formula.clauseCount - 1;
    if (index < 0) return;
    this.proof.delete(this.idOf(id));
    this.ids.items[index] = DELETED;
  }
}

function joined(first: Int32Array, second: Int32Array): Int32Array {
  const both = new Int32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Feeds the engine's own proof writers. */
class Output {
  private readonly encoder: Encoder;
  private readonly writer: DratWriter | LratWriter;
  /** DRAT deletes a clause by its literals, which a step log leaves out. */
  private readonly lemmas: ClauseStore | undefined;
  private readonly literals = new IntStack();
  private readonly hints = new IntStack();

  constructor({ format, encoding }: ProofFormat, inputs: number) {
    this.encoder = new Encoder(encoding === "binary");
    this.writer = format === "lrat" ? new LratWriter(this.encoder, inputs) : new DratWriter(this.encoder);
    this.lemmas = format === "drat" ? new ClauseStore(0, 0) : undefined;
  }

  add(id: number, lemma: Int32Array, hints: Int32Array): void {
    if (this.lemmas) this.lemmas.insert(id, lemma, lemma.length);
    else fill(this.hints, hints);
    this.writer.derive(id, fill(this.literals, lemma), this.hints, Origin.deduced);
  }

  delete(id: number): void {
    const { lemmas, literals } = this;
    if (lemmas) {
      const clause = lemmas.find(id);
      const start = clause + LITERALS;
      fill(literals, lemmas.words.subarray(start, start + lemmas.words[clause + SIZE]));
      lemmas.remove(clause);
      // DRAT checkers disagree on what deleting a unit means.
      if (literals.size === 1) return;
    }
    this.writer.delete(id, literals);
  }

  take(): Uint8Array {
    const bytes = new Uint8Array(this.encoder.bytes.buffer, 0, this.encoder.size);
    this.encoder.size = 0;
    return bytes;
  }
}

function fill(stack: IntStack, items: Int32Array): IntStack {
  stack.resize(items.length);
  stack.items.set(items);
  return stack;
}
