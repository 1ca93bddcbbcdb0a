// Writes a verified proof's core, and the trimmed proof itself, in chunks of bytes.
// They follow the rules that the strictest outside checkers set.

import { ArgumentError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import type { ProofFormat } from "../../proof/formats.js";
import { canHold, hasHints, widened } from "../../proof/formats.js";
import type { Formula } from "../../proof/formula.js";
import { Encoder } from "../../proof/steps/encoder.js";
import { ProofWriter, takeBytes } from "../../proof/steps/proof-writer.js";
import { NO_WITNESS } from "../../proof/steps/witness.js";
import { withDuplicates } from "./duplicates.js";
import { InputClauses } from "./input-clauses.js";
import type { ProofSink, TrimmedProof } from "./trim.js";

/** Each chunk is valid until the next is asked for. */
export type Chunks = Generator<Uint8Array, void, void>;

const CLAUSES_PER_CHUNK = 1 << 12;

export class Extracts {
  private readonly inputs: InputClauses;
  private knownCoreIds: Int32Array | undefined;

  constructor(
    private readonly formula: Formula,
    readonly proof: TrimmedProof,
    private readonly hasRat: boolean,
  ) {
    this.inputs = new InputClauses(formula);
  }

  /** The clauses that the refutation uses, as the formula has them. */
  core(): Chunks {
    return declaredDimacs(this.formula, this.coreIds());
  }

  /** The positions of those clauses in the formula, counted from 0. */
  coreIndices(): number[] {
    return Array.from(this.coreIds(), (id) => id - 1);
  }

  coreIds(): Int32Array {
    // With RAT, a DRAT proof deletes the unused duplicates of a clause. Were they missing from the core, a checker
    // would delete the used one instead.
    this.knownCoreIds ??= this.hasRat ? withDuplicates(this.inputs, this.proof.core()) : this.proof.core();
    return this.knownCoreIds;
  }

  /** With `ofCore`, they refute the formula that `core` gives. */
  steps(format: ProofFormat, ofCore = false): Chunks {
    const { witnesses } = this.proof;
    if (canHold(format.format, witnesses)) return this.chunksOfSteps(format, ofCore);
    const [asked, needed] = [format.format, widened(format.format, witnesses)].map((name) =>
      name.toUpperCase(),
    );
    throw new ArgumentError(
      `the proof is verified, but ${asked} cannot hold its witnesses; have it written as ${needed}`,
    );
  }

  private *chunksOfSteps(format: ProofFormat, ofCore: boolean): Chunks {
    const { inputs, proof } = this;
    // In DRAT, only RAT needs clauses deleted. Without it, unused inputs and units stay, so checkers do not warn.
    const deletesAll = hasHints(format) || this.hasRat;
    const ids = ofCore ? this.coreIds() : allIds(inputs.count);
    const writer = new ProofWriter(format, ids.length, deletesAll);
    const rewriter = new Rewriter(inputs, ids, proof.highestId, writer);
    for (const [index, id] of ids.entries()) {
      if (!proof.uses(id) && deletesAll) rewriter.delete(id);
      if (proof.uses(id) && hasHints(format)) rewriter.replaceIfRepeating(id);
      if (index % CLAUSES_PER_CHUNK === 0) yield writer.take();
    }
    for (const _ of proof.replay(rewriter)) yield writer.take();
  }
}

const allIds = (count: number): Int32Array => new Int32Array(count).map((_, index) => index + 1);

/** Its header has only as many variables as occur, since outside checkers make room for all that it declares. */
export const wholeDimacs = (formula: Formula): Chunks =>
  dimacsChunks(new InputClauses(formula), allIds(formula.clauseCount), formula.maxVariable);

/** The clauses with these ids, or all, under a header that keeps the declared variables. */
export const declaredDimacs = (formula: Formula, ids = allIds(formula.clauseCount)): Chunks =>
  dimacsChunks(new InputClauses(formula), ids, Math.max(formula.maxVariable, formula.declaredVariables));

/** An exact header, then one clause a line. */
function* dimacsChunks(inputs: InputClauses, ids: Int32Array, variables: number): Chunks {
  const encoder = new Encoder(false);
  yield new TextEncoder().encode(`p cnf ${variables} ${ids.length}\n`);
  for (let index = 0; index < ids.length; index++) {
    for (const literal of inputs.get(ids[index])) encoder.number(literal);
    encoder.number(0);
    encoder.endStep();
    if (index % CLAUSES_PER_CHUNK === 0) yield takeBytes(encoder);
  }
  yield takeBytes(encoder);
}

/** lsr-check takes the groups of a step only by ascending id. */
function withSortedGroups(hints: Int32Array): Int32Array {
  if (hints.every((hint) => hint > 0)) return hints;
  const groups: number[][] = [[]];
  for (const hint of hints) {
    if (hint < 0) groups.push([]);
    groups[groups.length - 1].push(hint);
  }
  const [shared, ...others] = groups;
  return Int32Array.from([shared, ...others.sort((first, second) => second[0] - first[0])].flat());
}

/** Gives the steps ascending ids without gaps, and each literal once. */
class Rewriter implements ProofSink {
  private readonly newIds: Int32Array;
  private latestId: number;
  private readonly hints = new IntList();

  constructor(
    private readonly inputs: InputClauses,
    inputIds: Int32Array,
    highestId: number,
    private readonly writer: ProofWriter,
  ) {
    this.newIds = new Int32Array(highestId + 1);
    for (const [index, id] of inputIds.entries()) this.newIds[id] = index + 1;
    this.latestId = inputIds.length;
  }

  /** cake_lpr takes no hint with a repeated literal, so later steps cite a clean copy. */
  replaceIfRepeating(id: number): void {
    const literals = this.inputs.get(id);
    if (new Set(literals).size === literals.length) return;
    this.add(id, literals, Int32Array.of(id), NO_WITNESS);
    this.writer.delete(id);
  }

  add(id: number, literals: Int32Array, hints: Int32Array, witness: Int32Array): void {
    const { newIds } = this;
    this.hints.size = 0;
    // A lemma with a witness may cite itself.
    if (witness.length > 0) newIds[id] = this.latestId + 1;
    for (const hint of hints) this.hints.push(hint < 0 ? -newIds[-hint] : newIds[hint]);
    newIds[id] = ++this.latestId;
    this.writer.add(this.latestId, [...new Set(literals)], withSortedGroups(this.hints.view()), witness);
  }

  delete(id: number): void {
    const input = id <= this.inputs.count ? [...new Set(this.inputs.get(id))] : undefined;
    this.writer.delete(this.newIds[id], input);
  }
}
