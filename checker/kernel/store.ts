// The live clauses, found by id. They lie back to back in one array and are chained into a
// hash table, so memory follows what is live, never the proof's length or the size of an id.
//
// Invariant: the chains hold exactly the clauses that were inserted and not yet removed. `recent` holds
// some of those whose id fits a word.

export const ABSENT = 0;
/** Follows the literals of a clause of odd size, so that they can be read in pairs. No literal has this code. */
export const PADDING = 1;
const FIRST = 1;

// Words of a clause, which is known by the offset of the first.
const NEXT_IN_CHAIN = 0;
const ID_LOW = 1;
const ID_HIGH = 2;
/** Complemented once the clause is removed. */
export const SIZE = 3;
export const LITERALS = 4;

const MIN_WORDS = 1 << 14;
const MAX_WORDS = 2 ** 31 - 1;
const MAX_RECENT = 1 << 18;
const GOLDEN_RATIO = 0x9e3779b1 | 0;

const highWord = (id: number): number => (id < 2 ** 31 ? 0 : Math.floor(id / 2 ** 32));
const lengthOf = (size: number): number => LITERALS + size + (size & 1);

export class ClauseStore {
  /** Replaced, and every clause moved, by `insert`. */
  words = new Int32Array(0);
  private end = FIRST;
  private chains = new Int32Array(0);
  private chainBits = 0;
  /** By the low bits of an id: the clause that was last found, or ABSENT. It spares most hints the chains. */
  private recent = new Int32Array(0);
  private liveClauses = 0;
  private liveWords = 0;

  constructor(expectedClauses: number, expectedLiterals: number) {
    this.rebuild(expectedClauses, expectedClauses * LITERALS + expectedLiterals);
  }

  find(id: number): number {
    const clause = this.recent[id & (this.recent.length - 1)];
    return clause !== ABSENT && this.words[clause + ID_LOW] === id ? clause : this.findInChain(id);
  }

  private findInChain(id: number): number {
    const words = this.words;
    const low = id | 0;
    const high = highWord(id);
    let clause = this.chains[this.chainOf(low, high)];
    while (clause !== ABSENT && (words[clause + ID_LOW] !== low || words[clause + ID_HIGH] !== high)) {
      clause = words[clause + NEXT_IN_CHAIN];
    }
    if (id === low) this.recent[low & (this.recent.length - 1)] = clause;
    return clause;
  }

  insert(id: number, literals: Int32Array, size: number): void {
    const length = lengthOf(size);
    if (this.end + length > this.words.length || this.liveClauses === this.chains.length) {
      this.rebuild(this.liveClauses + 1, this.liveWords + length);
    }
    const { words, end: clause } = this;
    words[clause + ID_LOW] = id | 0;
    words[clause + ID_HIGH] = highWord(id);
    words[clause + SIZE] = size;
    if (size & 1) words[clause + LITERALS + size] = PADDING;
    for (let index = 0; index < size; index++) words[clause + LITERALS + index] = literals[index];
    this.linkLast();
    this.liveClauses++;
    this.liveWords += length;
  }

  remove(clause: number): void {
    const words = this.words;
    const chain = this.chainOf(words[clause + ID_LOW], words[clause + ID_HIGH]);
    let previous = this.chains[chain];
    if (previous === clause) this.chains[chain] = words[clause + NEXT_IN_CHAIN];
    else {
      while (words[previous + NEXT_IN_CHAIN] !== clause) previous = words[previous + NEXT_IN_CHAIN];
      words[previous + NEXT_IN_CHAIN] = words[clause + NEXT_IN_CHAIN];
    }
    this.recent[words[clause + ID_LOW] & (this.recent.length - 1)] = ABSENT;
    this.liveClauses--;
    this.liveWords -= lengthOf(words[clause + SIZE]);
    words[clause + SIZE] = ~words[clause + SIZE];
  }

  /** Neighbouring ids get neighbouring chains, which suits the cache; distant blocks of ids are scattered. */
  private chainOf(low: number, high: number): number {
    const block = (low >>> this.chainBits) ^ Math.imul(high, GOLDEN_RATIO);
    return (low + (Math.imul(block, GOLDEN_RATIO) >>> (32 - this.chainBits))) & (this.chains.length - 1);
  }

  /** Takes in the clause that was just written at the end. */
  private linkLast(): void {
    const { words, end: clause } = this;
    const chain = this.chainOf(words[clause + ID_LOW], words[clause + ID_HIGH]);
    words[clause + NEXT_IN_CHAIN] = this.chains[chain];
    this.chains[chain] = clause;
    this.end += lengthOf(words[clause + SIZE]);
  }

  /** Moves the live clauses to arrays with twice the room that is needed. */
  private rebuild(neededClauses: number, neededWords: number): void {
    if (FIRST + neededWords > MAX_WORDS) throw new RangeError("Array buffer allocation failed");
    const { words: old, end: oldEnd } = this;
    const words = new Int32Array(Math.min(MIN_WORDS + 2 * neededWords, MAX_WORDS));
    this.chainBits = 33 - Math.clz32(neededClauses | 0xff);
    this.chains = new Int32Array(2 ** this.chainBits);
    this.recent = new Int32Array(Math.min(4 * this.chains.length, MAX_RECENT));
    this.words = words;
    this.end = FIRST;
    for (let from = FIRST; from < oldEnd; ) {
      const size = old[from + SIZE];
      if (size < 0) from += lengthOf(~size);
      else {
        for (let to = this.end, end = from + lengthOf(size); from < end; ) words[to++] = old[from++];
        this.linkLast();
      }
    }
  }
}
