// Lists a model for output, in batches, so that a long one takes little memory.

const BATCH_LITERALS = 1 << 16;
const LINE_WIDTH = 78;
/** A line break, a "v", a space, a sign and ten digits. */
const MAX_LITERAL_BYTES = 14;
const LINE_FEED = 0x0a;
const SPACE = 0x20;
const MINUS = 0x2d;
const ZERO = 0x30;
const LETTER_V = 0x76;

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

/** Kept from call to call, since iCNF may ask for thousands of models a second. */
let scratch = Buffer.alloc(0);

/** The "v" lines. They are built as bytes, since a string for each of millions of literals is too slow. */
export function valueLines(model: Int32Array, isLast = true): string {
  const room = MAX_LITERAL_BYTES * (model.length + 1);
  if (scratch.length < room) scratch = Buffer.allocUnsafe(2 * room);
  const bytes = scratch;
  const count = model.length + (isLast ? 1 : 0);
  bytes[0] = LETTER_V;
  let size = 1;
  let lineStart = 0;
  for (let index = 0; index < count; index++) {
    const literal = index < model.length ? model[index] : 0;
    // The signs of a model cannot be predicted, so nothing branches on them.
    const negative = literal >>> 31;
    const variable = (literal ^ -negative) + negative;
    const width = 1 + negative + digitCount(variable);
    if (size + width - lineStart > LINE_WIDTH) {
      bytes[size++] = LINE_FEED;
      lineStart = size;
      bytes[size++] = LETTER_V;
    }
    bytes[size] = SPACE;
    // The first digit of a positive literal overwrites this.
    bytes[size + 1] = MINUS;
    size += width;
    writeDigits(bytes, size, variable);
  }
  return bytes.toString("latin1", 0, size);
}

function digitCount(variable: number): number {
  let count = 1;
  for (let bound = 10; bound <= variable; bound *= 10) count++;
  return count;
}

function writeDigits(bytes: Uint8Array, end: number, variable: number): void {
  let at = end;
  let rest = variable;
  do {
    const tens = (rest / 10) | 0;
    bytes[--at] = ZERO + rest - 10 * tens;
    rest = tens;
  } while (rest > 0);
}
