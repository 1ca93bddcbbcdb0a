// Looks for a formula in a file, compressed or not, that is about to be replaced or read as a proof.

import { stat } from "node:fs/promises";
import { FileError, FormatError, TruncationError } from "../../base/errors.js";
import { isTar } from "../../base/wording/look-alikes.js";
import { WordReader } from "../../checker/kernel/readers/index.js";
import { swappedFiles } from "../../proof/steps/foreign.js";
import { archiveOf, OPENING_BYTES } from "../archives/detect.js";
import { inputName, readInput } from "./input.js";

/** Comments do not count, since any number of them may come before a header. */
const WORDS_TO_SEARCH = 1 << 12;
/** How zstd, zip, 7z and lz4 begin. */
const OTHER_MAGICS = ["\x28\xb5\x2f\xfd", "PK\x03\x04", "7z\xbc\xaf", "\x04\x22\x4d\x18"];
/** Room for an archive's headers and no data. */
const EMPTY_ARCHIVE_BYTES = 32;

class HeaderSearch extends WordReader {
  hasHeader = false;
  /** Whether it has a hard clause of WCNF or a term of OPB, neither of which needs a header. */
  hasConstraint = false;
  isOpened = false;
  isArchive = false;
  private words = 0;
  private isAfterP = false;
  private previous = "";
  private isBinary = false;

  /** Reads as much of the file as it takes. Returns what has kept it from that, if anything has. */
  async read(path: string, signal?: AbortSignal): Promise<Error | undefined> {
    try {
      for await (const bytes of readInput(path, signal)) {
        this.isArchive ||= !this.isOpened && isArchive(bytes);
        this.isOpened = true;
        this.push(bytes);
        if (this.isDone()) break;
      }
      return undefined;
    } catch (error) {
      if (error instanceof FormatError || error instanceof FileError) return error;
      throw error;
    } finally {
      this.endText();
    }
  }

  private isDone(): boolean {
    return this.hasHeader || this.isArchive || this.words > WORDS_TO_SEARCH;
  }

  protected override skim(bytes: Uint8Array, start: number): number {
    return this.isDone() ? bytes.length : start;
  }

  protected override isInsideList(): boolean {
    return this.isAfterP;
  }

  protected override takeWord(word: string, opensLine: boolean): void {
    this.words++;
    this.hasHeader ||= this.isAfterP && /^\w*[ck]nf$/i.test(word);
    this.isAfterP = opensLine && /^p$/i.test(word);
    this.isBinary ||= word.includes("\0");
    this.hasConstraint ||= !this.isBinary && /^h -?\d+$|\d ?~?x\d+/.test(`${this.previous} ${word}`);
    this.previous = word;
  }
}

/** Whether the bytes, which may have been unpacked once already, are a tar file or another archive. */
function isArchive(opening: Uint8Array): boolean {
  const text = String.fromCharCode(...opening.subarray(0, OPENING_BYTES));
  const isNested = opening.length >= OPENING_BYTES && archiveOf(opening) !== undefined;
  return isNested || isTar(opening) || OTHER_MAGICS.some((magic) => text.startsWith(magic));
}

/** Returns a reason not to overwrite the file if it holds a formula, or if it cannot be read to find out. */
export async function formulaIn(path: string, size: number): Promise<string | undefined> {
  const search = new HeaderSearch();
  const error = await search.read(path);
  if (search.isArchive) return "it is an archive, and may hold a formula";
  // A run that is killed leaves a truncated archive, which the next run must be able to replace.
  const isHarmless = error instanceof TruncationError && (search.isOpened || size <= EMPTY_ARCHIVE_BYTES);
  if (error && !isHarmless) return `it may hold a formula (${error.message})`;
  return search.hasHeader || search.hasConstraint ? "it holds a formula" : undefined;
}

/** False for a pipe, which can be read only once, and for a file that cannot be read: its own reader says why. */
async function hasHeader(path: string, signal?: AbortSignal): Promise<boolean> {
  const status = path === "-" ? undefined : await stat(path).catch(() => undefined);
  if (!status?.isFile()) return false;
  const search = new HeaderSearch();
  await search.read(path, signal);
  return search.hasHeader;
}

/** Refuses a formula in the place of the proof or model, unless the other file is one too. */
export async function refuseSwapped(
  formulaPath: string,
  evidencePath: string,
  signal?: AbortSignal,
): Promise<void> {
  if ((await hasHeader(evidencePath, signal)) && !(await hasHeader(formulaPath, signal)))
    throw swappedFiles(inputName(evidencePath));
}
