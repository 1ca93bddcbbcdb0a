// Where fragments wait for the kernel, first in, first out. Workers are held back while it is full.

const FULL_BYTES = 1 << 25;

export class Spool<Label> {
  /** Keyed by position in the queue. */
  private readonly entries = new Map<number, { label: Label; fragment: Int32Array; arrivedAt: number }>();
  private first = 0;
  private bytes = 0;
  private readonly waiters: (() => void)[] = [];

  constructor(private readonly fullBytes = FULL_BYTES) {}

  /** For how many seconds the oldest fragment has waited. */
  get lag(): number {
    const oldest = this.entries.get(this.first);
    return oldest ? (performance.now() - oldest.arrivedAt) / 1000 : 0;
  }

  push(label: Label, fragment: Int32Array): void {
    this.entries.set(this.first + this.entries.size, { label, fragment, arrivedAt: performance.now() });
    this.bytes += fragment.byteLength;
  }

  shift(): [Label, Int32Array] | undefined {
    const entry = this.entries.get(this.first);
    if (!entry) return undefined;
    this.entries.delete(this.first++);
    this.bytes -= entry.fragment.byteLength;
    if (this.bytes < this.fullBytes) for (const resolve of this.waiters.splice(0)) resolve();
    return [entry.label, entry.fragment];
  }

  async ready(): Promise<void> {
    if (this.bytes >= this.fullBytes) await new Promise<void>((resolve) => this.waiters.push(resolve));
  }
}
