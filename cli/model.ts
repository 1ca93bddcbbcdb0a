// Lists a model for output, in batches, so that a long one takes little memory.

const BATCH_LITERALS = 1 << 16;
const LINE_WIDTH = 78;
/** A line break, a "v", a space, a sign and ten digits. */
const MAX_LITERAL_BYTES = 14;
const SPACE = 0x20;
const MINUS = 0x2d;
const ZERO = 0x30;

export interface Batch {
  /** Valid until the next batch. */
  readonly literals: Int32Array;
  readonly isLast: boolean;
}

/** `model` is in ascending order of variables. Those up to `variables` that it lacks are listed as false. */
export function* batchesOf(model: Int32Array, variables: number): Generator<Batch> {
  const count = Math.max(variables, model.length);
  const batch = new Int32Array(Math.min(count, BATCH_LITERALS));
  let next = 0;
  for (let listed = 0; ; ) {
    const literals = batch.subarray(0, count - listed);
    for (let index = 0; index < literals.length; index++) {
      const isUnused = ++listed <= variables && Math.abs(model[next] ?? 0) !== listed;
      literals[index] = isUnused ? -listed : model[next++];
    }
    yield { literals, isLast: listed === count };
    if (listed === count) return;
  }
}

/** The "v" lines. They are built as bytes, since a string for each of millions of literals is too slow. */
export function valueLines(model: Int32Array, isLast = true): string {
  const bytes = Buffer.allocUnsafe(MAX_LITERAL_BYTES * (model.length + 1));
  let size = bytes.write("v");
  let lineStart = 0;
  for (let index = 0; index < model.length + (isLast ? 1 : 0); index++) {
    const literal = index < model.length ? model[index] : 0;
    const width = 1 + decimalWidth(literal);
    if (size + width - lineStart > LINE_WIDTH) {
      lineStart = size + 1;
      size += bytes.write("\nv", size);
    }
    bytes[size] = SPACE;
    if (literal < 0) bytes[size + 1] = MINUS;
    size += width;
    writeDigits(bytes, size, Math.abs(literal));
  }
  return bytes.toString("latin1", 0, size);
}

function decimalWidth(literal: number): number {
  let width = literal < 0 ? 2 : 1;
  for (let bound = 10; bound <= Math.abs(literal); bound *= 10) width++;
  return width;
}

function writeDigits(bytes: Uint8Array, end: number, magnitude: number): void {
  let at = end;
  let rest = magnitude;
  do {
    bytes[--at] = ZERO + (rest % 10);
    rest = (rest / 10) | 0;
  } while (rest > 0);
}
