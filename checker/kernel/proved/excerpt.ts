// A copy of some clauses of a formula, which is the first `length` words of `source`. Only the last of them may be cut
// short, and then it has no 0 and counts for nothing. So whatever refutes an excerpt refutes the formula.

export class Excerpt {
  words = new Int32Array(0);
  size = 0;

  /** At most so many words from `start` on. Returns whether a clause begins there. */
  copyFrom(source: Int32Array, length: number, start: number, most: number): boolean {
    this.#begin(most);
    if (!beginsClause(source, length, start)) return false;
    this.#copy(source, length, start, most, false);
    return true;
  }

  /** The clauses at these words, as far as they fit into `most` words. Returns whether a clause begins at each. */
  copyListed(source: Int32Array, length: number, starts: Int32Array, most: number): boolean {
    this.#begin(most);
    for (let index = 0; index < starts.length; index++) {
      if (starts[index] === length || !beginsClause(source, length, starts[index])) return false;
      if (!this.#copy(source, length, starts[index], most, true)) return true;
    }
    return true;
  }

  #begin(most: number): void {
    if (most > this.words.length) this.words = new Int32Array(most);
    this.size = 0;
  }

  /** Returns whether it has stopped at a 0. */
  #copy(source: Int32Array, length: number, start: number, most: number, stopsAtZero: boolean): boolean {
    const words = this.words;
    for (let at = start; at < length; at++) {
      if (this.size >= most) return false;
      const word = source[at];
      words[this.size] = word;
      this.size++;
      if (stopsAtZero && word === 0) return true;
    }
    return false;
  }
}

function beginsClause(source: Int32Array, length: number, start: number): boolean {
  return (
    length <= source.length && start <= length && (start === 0 || (start > 0 && source[start - 1] === 0))
  );
}
