// Keeps reading an input while its consumer cannot write. A program that sends all its input before it reads any
// output would otherwise wait for us, as we wait for it.

/** A shorter wait is taken for a reader who is merely slow. */
const PATIENCE_MILLISECONDS = 100;
const MAX_BYTES_AHEAD = 1 << 29;

type Step = IteratorResult<Uint8Array, void>;

export class ReadAhead implements AsyncIterable<Uint8Array> {
  private readonly closing = new AbortController();
  private readonly source: AsyncGenerator<Uint8Array, void>;
  private readonly ahead: Promise<Step>[] = [];
  private bytesAhead = 0;
  private isWaiting = false;
  private isReading = false;

  /** Each chunk need only be valid until the next is asked for. */
  constructor(open: (signal: AbortSignal) => AsyncGenerator<Uint8Array, void>, signal: AbortSignal) {
    this.source = open(AbortSignal.any([signal, this.closing.signal]));
  }

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array, void> {
    return {
      next: () => this.ahead.shift()?.then(this.handOut) ?? this.source.next(),
      return: () => {
        // The source would first finish a read that is under way, and its writer may be silent.
        this.closing.abort();
        return this.source.return();
      },
    };
  }

  /** The consumer must be done with its last chunk. */
  async during(wait: Promise<void>): Promise<void> {
    const timer = setTimeout(() => this.read(), PATIENCE_MILLISECONDS);
    this.isWaiting = true;
    try {
      await wait;
    } finally {
      this.isWaiting = false;
      clearTimeout(timer);
    }
  }

  private async read(): Promise<void> {
    if (this.isReading) return;
    this.isReading = true;
    while (this.isWaiting && this.bytesAhead < MAX_BYTES_AHEAD) {
      const step = this.source.next().then(this.keep);
      this.ahead.push(step);
      // The consumer meets a failure when it gets that far.
      if (
        await step.then(
          ({ done }) => done,
          () => true,
        )
      )
        return;
    }
    this.isReading = false;
  }

  private readonly keep = (step: Step): Step => {
    if (step.done) return step;
    this.bytesAhead += step.value.length;
    return { value: new Uint8Array(step.value) };
  };

  private readonly handOut = (step: Step): Step => {
    if (!step.done) this.bytesAhead -= step.value.length;
    return step;
  };
}
