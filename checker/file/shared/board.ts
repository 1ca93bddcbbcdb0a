// What the threads of a shared elaboration tell each other, in shared memory: which clauses are marked, which lemmas
// one of them has claimed, and how far back each has come.

const UNMARKED = 0;
const MARKED = 1;
const CLAIMED = 2;
/** Keeps each thread's position in a cache line of its own. The first word tells whether the work is abandoned. */
const POSITION_WORDS = 16;
/** The others are usually about to move on, and a sleep takes far longer than that. */
const SPINS = 1 << 11;
const SLEEP_MILLISECONDS = 0.1;

export interface BoardMemory {
  /** By id. */
  readonly states: Uint8Array;
  /** By thread: the ids that it found unmarked and marked, and then zeros. */
  readonly marks: readonly Int32Array[];
  /** By thread: how many steps it has yet to undo, or 0 if it has not begun. */
  readonly positions: Int32Array;
}

export function newBoardMemory(threads: number, highestId: number): BoardMemory {
  const words = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));
  return {
    states: new Uint8Array(new SharedArrayBuffer(highestId + 1)),
    marks: Array.from({ length: threads }, () => words(highestId + 1)),
    positions: words((threads + 1) * POSITION_WORDS),
  };
}

export class Board {
  readonly threads: number;
  /** By thread: how many of its marks this one has read or written. */
  private readonly cursors: number[];

  constructor(
    private readonly memory: BoardMemory,
    readonly thread: number,
  ) {
    this.threads = memory.marks.length;
    this.cursors = memory.marks.map(() => 0);
  }

  get isAbandoned(): boolean {
    return Atomics.load(this.memory.positions, 0) !== 0;
  }

  abandon(): void {
    Atomics.store(this.memory.positions, 0, 1);
  }

  isMarked(id: number): boolean {
    return this.memory.states[id] !== UNMARKED;
  }

  /** The list comes first: a thread that finds the state set relies on the mark being on some list. */
  mark(id: number): void {
    const { states, marks } = this.memory;
    if (Atomics.load(states, id) !== UNMARKED) return;
    marks[this.thread][this.cursors[this.thread]++] = id;
    Atomics.compareExchange(states, id, UNMARKED, MARKED);
  }

  /** The next id that another thread has marked, or 0 if none is left. */
  takeMark(): number {
    const { marks } = this.memory;
    for (let thread = 0; thread < marks.length; thread++) {
      if (marks[thread][this.cursors[thread]] !== 0) return marks[thread][this.cursors[thread]++];
    }
    return 0;
  }

  /** Returns whether this thread is the first to claim the lemma. */
  claim(id: number): boolean {
    return (
      this.memory.states[id] !== CLAIMED && Atomics.exchange(this.memory.states, id, CLAIMED) !== CLAIMED
    );
  }

  /** This thread's marks for all later steps must be on the board. */
  moveTo(stepsLeft: number): void {
    Atomics.store(this.memory.positions, (this.thread + 1) * POSITION_WORDS, stepsLeft);
  }

  /** Waits a moment for all other threads to have at most so many steps left. Returns whether they have. */
  awaitOthers(stepsLeft: number): boolean {
    const { positions } = this.memory;
    for (let thread = 0, spins = 0; thread < this.threads; spins++) {
      const word = (thread + 1) * POSITION_WORDS;
      const position = Atomics.load(positions, word);
      if (thread === this.thread || position <= stepsLeft) thread++;
      else if (spins > SPINS) {
        Atomics.wait(positions, word, position, SLEEP_MILLISECONDS);
        return false;
      }
    }
    return true;
  }
}
