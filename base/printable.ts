// Makes other people's text safe to show: a message stays on one line and cannot steer a terminal.

function escaped(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  return code <= 0xff ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u{${code.toString(16)}}`;
}

/** For decoded text such as a file name: letters of any script stay, control characters are spelled out. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, escaped);

/** For a word of raw bytes, one to a character: all but printable ASCII is spelled out. */
export const quoted = (word: string): string => `"${word.replace(/[^ -~]/g, escaped)}"`;
