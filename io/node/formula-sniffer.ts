// Looks into a file that is about to be replaced, compressed or not, for a DIMACS header.

import { FileError, FormatError, TruncationError } from "../../base/errors.js";
import { WordReader } from "../../proof/text/word-reader.js";
import { readInput } from "./input.js";

/** Comments do not count, since any number of them may come before a header. */
const WORDS_TO_SEARCH = 1 << 12;
/** How zstd, zip, 7z and lz4 begin. */
const SEALED_ARCHIVES = ["\x28\xb5\x2f\xfd", "PK\x03\x04", "7z\xbc\xaf", "\x04\x22\x4d\x18"];

class HeaderSearch extends WordReader {
  words = 0;
  finding: string | undefined;
  private isAfterP = false;

  finish(): void {
    this.endText();
  }

  protected override isInsideList(): boolean {
    return this.isAfterP;
  }

  protected override takeWord(word: string, opensLine: boolean): void {
    if (this.words++ === 0 && SEALED_ARCHIVES.some((magic) => word.startsWith(magic)))
      this.finding = "it is an archive, and may hold a formula";
    if (this.isAfterP && /^\w*[ck]nf$/i.test(word)) this.finding = "it holds a formula";
    this.isAfterP = opensLine && /^p$/i.test(word);
  }
}

/** Says why the file counts as a formula, if it does. One that cannot be looked into counts. */
export async function formulaIn(path: string): Promise<string | undefined> {
  const search = new HeaderSearch();
  try {
    for await (const bytes of readInput(path)) {
      search.push(bytes);
      if (search.finding || search.words > WORDS_TO_SEARCH) break;
    }
  } catch (error) {
    if (!(error instanceof FormatError || error instanceof FileError)) throw error;
    // A run that is killed leaves a truncated archive, which the next run must be able to replace.
    if (!(error instanceof TruncationError)) search.finding ??= `it may hold a formula (${error.message})`;
  }
  search.finish();
  return search.finding;
}
