// Removes a byte-order mark from a stream of text, and narrows UTF-16 to one byte a character.
// Only ASCII has a meaning in our formats, so any other UTF-16 unit becomes a question mark.

import { concat } from "../../base/concat.js";

type Charset = "bytes" | "utf-16le" | "utf-16be";

const MARKS: readonly { bytes: readonly number[]; encoding: Charset }[] = [
  { bytes: [0xef, 0xbb, 0xbf], encoding: "bytes" },
  { bytes: [0xff, 0xfe], encoding: "utf-16le" },
  { bytes: [0xfe, 0xff], encoding: "utf-16be" },
];
const QUESTION_MARK = 0x3f;
const NOTHING = new Uint8Array(0);

export class MarkedText {
  private encoding: Charset | undefined;
  /** What may be the start of a mark, or half of a UTF-16 unit. */
  private held: Uint8Array = NOTHING;

  decode(chunk: Uint8Array): Uint8Array {
    let bytes = this.held.length === 0 ? chunk : concat(Uint8Array, [this.held, chunk]);
    this.held = NOTHING;
    if (this.encoding === undefined) {
      const mark = MARKS.find((each) =>
        each.bytes.every((byte, at) => at >= bytes.length || bytes[at] === byte),
      );
      if (mark !== undefined && bytes.length < mark.bytes.length) {
        this.held = Uint8Array.from(bytes);
        return NOTHING;
      }
      this.encoding = mark?.encoding ?? "bytes";
      bytes = bytes.subarray(mark?.bytes.length ?? 0);
    }
    return this.encoding === "bytes" ? bytes : this.narrow(bytes);
  }

  /** Whether the bytes so far end in the middle of a mark or of a UTF-16 unit. */
  isInsideCharacter(): boolean {
    return this.held.length > 0;
  }

  private narrow(bytes: Uint8Array): Uint8Array {
    const lowAt = this.encoding === "utf-16le" ? 0 : 1;
    const narrowed = new Uint8Array(bytes.length >>> 1);
    for (let unit = 0; unit < narrowed.length; unit++) {
      const low = bytes[2 * unit + lowAt];
      const high = bytes[2 * unit + 1 - lowAt];
      narrowed[unit] = high === 0 && low < 0x80 ? low : QUESTION_MARK;
    }
    this.held = Uint8Array.from(bytes.subarray(2 * narrowed.length));
    return narrowed;
  }
}
