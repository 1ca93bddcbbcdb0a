// Tells DRAT from LRAT, and text from binary, by a proof's first bytes.
// The guess is untrusted: a wrong one can cost a refusal, never a false verdict.
//
// The bytes are read both ways until one reading fails. Where neither or both do, the layout of the lines
// decides, then the order of the ids, then the file's name. Only that name, or the marks of a binary step, can tell
// this early that a proof has witnesses.

import { FormatError } from "../../base/errors.js";
import { integerOf, isBlank } from "../../checker/kernel/readers/index.js";
import type { Encoding, FormatName, ProofFormat } from "../formats.js";
import { formatOfPath, hasHints } from "../formats.js";
import { LETTER_A, LETTER_D } from "./encoder.js";
import { headOf } from "./foreign.js";
import { afterBanner, StepWordReader } from "./messages.js";
import { StepReader } from "./reader.js";
import type { DratSink, LratSink, Numbers } from "./sinks.js";

export const DETECTION_BYTES = 64 * 1024;
/** The two readings advance together by this much, so that the first to fail is known. */
const STRIDE = 16;
const TEXT_DELETION = /^d\s+(-?\d+\s+)*(0\s|c\s|-?\d*$)/;
const LONGEST_OPENING = 256;
// biome-ignore-start lint/suspicious/noControlCharactersInRegex: they are the marks of binary DSR and LSR
const DSR_OPENING = /^[\x01\x02][^\0]*(\0[\x01\x02ad]|\0?$)/;
const LSR_OPENING = /^(\x03[^\0]+\0[^\0]*|\x04[^\0]*)(\0[\x03\x04]|\0?$)/;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: see above
const NO_SINK: DratSink = { add() {}, delete() {} };

/** `prefix` is the first DETECTION_BYTES or more of the proof, or all of it, as `isWhole` says. */
export function detectProofFormat(
  prefix: Uint8Array,
  isWhole: boolean,
  name: string,
  knownEncoding?: Encoding,
): ProofFormat {
  const head = knownEncoding === "text" ? "" : headOf(prefix);
  if (DSR_OPENING.test(head)) return { format: "dsr", encoding: "binary" };
  if (LSR_OPENING.test(head)) return { format: "lsr", encoding: "binary" };
  const named = formatOfPath(name);
  const plain = detectPlainFormat(prefix, isWhole, named, knownEncoding);
  return named && hasHints({ format: named }) === hasHints(plain) ? { ...plain, format: named } : plain;
}

function detectPlainFormat(
  prefix: Uint8Array,
  isWhole: boolean,
  named: FormatName | undefined,
  knownEncoding?: Encoding,
): ProofFormat {
  const bytes = prefix.subarray(0, DETECTION_BYTES);
  const encoding = knownEncoding ?? (isBinary(bytes) || isBinaryAfterBanner(bytes) ? "binary" : "text");
  const drat = encoding === "text" ? new TextDratSurvey() : StepReader.drat(encoding, NO_SINK);
  const ids = new IdSurvey();
  const lrat = StepReader.lrat(encoding, ids);

  let fitsDrat = true;
  let fitsLrat = true;
  for (let at = 0; at < bytes.length && fitsDrat && fitsLrat; at += STRIDE) {
    const stride = bytes.subarray(at, at + STRIDE);
    fitsDrat = fits(() => drat.push(stride));
    fitsLrat = fits(() => lrat.push(stride));
  }
  if (fitsDrat !== fitsLrat) return { format: fitsDrat ? "drat" : "lrat", encoding };
  const seesEnd = isWhole && bytes.length === prefix.length;
  if (seesEnd && fitsDrat && drat instanceof TextDratSurvey) fits(() => drat.finish());
  const isRefutation = seesEnd && fitsLrat && fits(() => lrat.finish()) && ids.endInEmptyClause;

  const hasLratLines = drat instanceof TextDratSurvey && drat.hasLratLines();
  // A trimmed proof first deletes the unused clauses, in one step. DRAT seldom deletes a clause that long.
  const isOneDeletion =
    bytes.length === DETECTION_BYTES && bytes[0] === LETTER_D && !bytes.includes(0) && encoding === "binary";
  const isLrat =
    hasLratLines ||
    (ids.citeOnlyEarlier && (named ? hasHints({ format: named }) : isRefutation || isOneDeletion));
  return { format: isLrat ? "lrat" : "drat", encoding };
}

/** Only DRAT text can open with `d`, and then a blank follows, and no zero byte ever does. */
function isBinary(bytes: Uint8Array): boolean {
  if (bytes[0] !== LETTER_D) return bytes[0] === LETTER_A;
  return bytes.includes(0) || (bytes.length > 1 && !isBlank(bytes[1]));
}

/** A text proof's comments may hold a zero byte, so after a banner the first step must not look like text. */
function isBinaryAfterBanner(bytes: Uint8Array): boolean {
  const steps = afterBanner(bytes);
  return isBinary(steps) && !TEXT_DELETION.test(String.fromCharCode(...steps.subarray(0, LONGEST_OPENING)));
}

function fits(read: () => void): boolean {
  try {
    read();
    return true;
  } catch (error) {
    if (error instanceof FormatError) return false;
    throw error;
  }
}

/** Read as LRAT, a DRAT proof soon cites ids that do not exist yet. */
class IdSurvey implements LratSink {
  citeOnlyEarlier = true;
  endInEmptyClause = false;
  private highestId = 0;

  add(id: number, literals: Numbers, hints: Numbers): void {
    this.highestId = Math.max(this.highestId, id - 1);
    // An SR step may cite itself.
    if (hints.some((hint) => Math.abs(hint) > this.highestId && hint !== -id)) this.citeOnlyEarlier = false;
    this.highestId = Math.max(this.highestId, id);
    // The empty clause has no pivot, so its hints are all positive.
    this.endInEmptyClause = literals.length === 0 && hints.length > 0 && hints.every((hint) => hint > 0);
  }

  delete(): void {}
}

class TextDratSurvey extends StepWordReader {
  private isInsideClause = false;
  private lines = 0;
  private latestLine = 0;
  private linesOfTwoLists = 0;
  private latestLineOfTwoLists = 0;

  finish(): void {
    this.endText();
  }

  /** An LRAT line goes on after its first 0; a DRAT line ends there. */
  hasLratLines(): boolean {
    return this.linesOfTwoLists > 0 && 2 * this.linesOfTwoLists >= this.lines;
  }

  protected override isInsideList(): boolean {
    return this.isInsideClause;
  }

  protected override takeStepWord(word: string, line: number): void {
    if (word === "d" ? this.isInsideClause : integerOf(word) === undefined) throw new FormatError("not DRAT");
    if (line !== this.latestLine) this.lines++;
    else if (!this.isInsideClause && this.latestLineOfTwoLists !== line) {
      this.latestLineOfTwoLists = line;
      this.linesOfTwoLists++;
    }
    this.latestLine = line;
    this.isInsideClause = word !== "0";
  }
}
