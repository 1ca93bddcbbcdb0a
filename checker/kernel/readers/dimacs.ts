// Feeds the bytes of DIMACS CNF or iCNF to the proved parser, in order, and seals what that accepts.
// A diagnosis looks on, with copies. It words all messages and may refuse a text, but cannot change what is read.

import { FormatError } from "../../../base/errors.js";
import type { SealedFormula } from "../formula.js";
import { sealPool } from "../formula.js";
import { isBlank } from "../proved/bytes.js";
import type { ClausePool } from "../proved/clause-pool.js";
import { DimacsParser } from "../proved/dimacs-parser.js";
import { INCREMENTAL, WELL_FORMED, WITH_XORS } from "../proved/dimacs-states.js";
import { MarkedText } from "./byte-order-mark.js";

export interface DimacsOptions {
  /** Reads a text that may be cut short or may mean something else. */
  readonly relaxed?: boolean | undefined;
  /** Reads iCNF as well. "cubes" also allows `a` lines without a header. */
  readonly alsoReads?: "icnf" | "cubes" | undefined;
  /** With this, XOR lines are read. It gets their literals, each line's closed by 0. */
  readonly onXors?: ((xors: Int32Array) => void) | undefined;
}

export type Progress = ReturnType<typeof progressOf>;

export interface Onlooker {
  /** Where the next skim must stop. Without bounds, the next byte is taken singly. */
  skimBounds(): { variable: number; clauses: number; numbers: number } | undefined;
  /** How much room the clauses should have. */
  readonly wantedWords: number;
  beginChunk(bytes: Uint8Array, progress: () => Progress): void;
  hearSkim(start: number, stop: number): void;
  hearByte(at: number): void;
  /** Returns the `modelDoubt` of the formula, if it has one. */
  hearEnd(progress: Progress, isInsideCharacter: boolean, copyWords: () => Int32Array): string | undefined;
}

export class DimacsReader {
  readonly #parser = new DimacsParser();
  readonly #text = new MarkedText();
  readonly #options: DimacsOptions;
  readonly #onlooker: Onlooker;
  /** The onlooker's, of the chunk at hand. */
  #copy = new Uint8Array(0);

  constructor(options: DimacsOptions, onlooker: Onlooker) {
    const { relaxed, alsoReads, onXors } = options;
    this.#options = { relaxed, onXors };
    this.#onlooker = onlooker;
    this.#parser.allow(alsoReads !== undefined, alsoReads === "cubes", onXors !== undefined);
  }

  push(chunk: Uint8Array): void {
    const [parser, onlooker] = [this.#parser, this.#onlooker];
    const bytes = this.#text.decode(chunk);
    if (bytes.length > this.#copy.length) this.#copy = new Uint8Array(bytes.length);
    this.#copy.set(bytes);
    onlooker.beginChunk(this.#copy.subarray(0, bytes.length), () => progressOf(parser));
    for (let at = 0; at < bytes.length; at++) {
      const bounds = onlooker.skimBounds();
      const start = at;
      if (bounds) at = parser.skim(bytes, at, bounds.variable | 0, bounds.clauses | 0, bounds.numbers | 0);
      if (at > start) onlooker.hearSkim(start, at);
      if (at === bytes.length) break;
      parser.take(bytes[at]);
      onlooker.hearByte(at);
      // At once, so that no query rests on what follows a fault.
      if (parser.fault !== WELL_FORMED && isBlank(bytes[at])) throw refused();
      parser.reserve(onlooker.wantedWords | 0);
    }
  }

  /** Removes the `a` lines that are complete. Each asks about the clauses before it, under its assumptions. */
  *takeQueries(): Generator<{ clauses: Int32Array; assumptions: Int32Array }, void, void> {
    const parser = this.#parser;
    if (!this.hasQueries) return;
    const lines = parser.marked.words.slice(0, parser.marked.clauseStart);
    parser.dropClosedQueries();
    for (let start = 0; start < lines.length; ) {
      const end = lines.indexOf(0, start);
      const clauses = parser.clauses.words.subarray(0, lines[start] - 1);
      yield { clauses, assumptions: lines.subarray(start + 1, end) };
      start = end + 1;
    }
  }

  get hasQueries(): boolean {
    return this.#parser.dialect === INCREMENTAL && this.#parser.marked.clauseCount > 0;
  }

  finish(): SealedFormula {
    const parser = this.#parser;
    const isInsideCharacter = this.#text.isInsideCharacter();
    parser.endText();
    const copyWords = (): Int32Array => wordsOf(parser.clauses);
    const modelDoubt = this.#onlooker.hearEnd(progressOf(parser), isInsideCharacter, copyWords);
    const [isRelaxed, { clauseCount }] = [Boolean(this.#options.relaxed), parser.clauses];
    if (isInsideCharacter || !parser.finish(isRelaxed)) throw refused();
    // The parser has dropped a lone 0, which may have been meant as the empty clause.
    if (!isRelaxed && parser.clauses.clauseCount < clauseCount && modelDoubt === undefined) throw refused();
    if (parser.dialect === WITH_XORS) this.#options.onXors?.(wordsOf(parser.marked));
    return sealPool(parser.clauses, Math.max(0, parser.declaredVariables)).doubting(modelDoubt);
  }
}

/** Only for a diagnosis that has failed to refuse first, with the cause and its place. */
const refused = (): FormatError => new FormatError("the text is not DIMACS");

const wordsOf = ({ words, size }: ClausePool): Int32Array => words.slice(0, size);

const countsOf = ({ size, clauseCount, clauseStart, maxVariable }: ClausePool) => ({
  size,
  clauseCount,
  clauseStart,
  maxVariable,
});

const progressOf = (parser: DimacsParser) => ({
  expecting: parser.expecting,
  dialect: parser.dialect,
  fault: parser.fault,
  isInComment: parser.isInComment,
  declaredVariables: parser.declaredVariables,
  declaredClauses: parser.declaredClauses,
  latestEmpty: parser.latestEmpty,
  skimmedLines: parser.skimmedLines,
  clauses: countsOf(parser.clauses),
  marked: countsOf(parser.marked),
});
