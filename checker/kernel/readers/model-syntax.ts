// Turns a model that is written as JSON, or as a list of some programming language, into plain words.
// It only overwrites bytes with blanks, so every word keeps its line and column.

import { isBlank, LINE_FEED, SPACE } from "./word-reader.js";

const PUNCTUATION = "[](){},;\"'";
/** Of an object's members, only these are read. */
const KEYS = ["status", "model"];
const LONGEST_KEY = Math.max(...KEYS.map((key) => key.length));

export class ModelSyntax {
  /** Whether a `[]` has been read, which is a model without any word. */
  hasEmptyList = false;
  /** The latest character that was not blank. */
  private previous = "";
  private opensLine = true;
  private hasOpenedBrace = false;
  private isObject = false;
  private depth = 0;
  /** The character that will close the open string, if there is one. */
  private quote = "";
  private latestString = "";
  private isInWantedValue = false;

  plain(bytes: Uint8Array): Uint8Array {
    return Uint8Array.from(bytes).map((byte) => {
      if (byte === LINE_FEED) this.opensLine = true;
      return isBlank(byte) || this.keeps(String.fromCharCode(byte)) ? byte : SPACE;
    });
  }

  endsInBracket(): boolean {
    return /[\])}]/.test(this.previous);
  }

  private keeps(character: string): boolean {
    const { previous } = this;
    const isEscaped = previous === "\\";
    this.previous = isEscaped ? " " : character;
    // A brace alone may open a set of literals.
    if (this.hasOpenedBrace && `"'`.includes(character) && !this.isObject) {
      this.isObject = true;
      this.depth = 1;
    }
    this.hasOpenedBrace = this.opensLine && character === "{";
    this.opensLine = false;
    const isWanted = !this.isObject || this.isInWantedValue;
    if (this.isObject && !isEscaped) this.follow(character);
    if (isWanted && previous === "[" && character === "]") this.hasEmptyList = true;
    return isWanted && !PUNCTUATION.includes(character);
  }

  private follow(character: string): void {
    if (character === this.quote) this.quote = "";
    else if (this.quote !== "") {
      if (this.latestString.length <= LONGEST_KEY) this.latestString += character;
    } else if (character === '"' || character === "'") {
      this.quote = character;
      this.latestString = "";
    } else if (this.depth === 1 && ":,}".includes(character)) {
      this.isInWantedValue = character === ":" && KEYS.includes(this.latestString);
    }
    if (this.quote === "") this.depth += Number("[{".includes(character)) - Number("]}".includes(character));
  }
}
