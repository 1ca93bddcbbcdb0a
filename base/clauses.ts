// Splits a flat list of clauses, each closed by 0.

/** Each is a view of the words, without its 0. */
export function* clausesOf(words: Int32Array): Generator<Int32Array> {
  for (let start = 0, end = 0; start < words.length; start = end + 1) {
    end = words.indexOf(0, start);
    yield words.subarray(start, end);
  }
}
