/** Undefined unless the text is JSON. The parser's own message would not name the file. */
export function jsonOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
