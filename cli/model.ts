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
const TWO_DIGITS = Uint16Array.from({ length: 100 }, (_, n) => ((ZERO + n / 10) << 8) | (ZERO + (n % 10)));

export interface Batch {
  /** Valid until the next batch. */
  readonly literals: Int32Array;
  readonly isLast: boolean;
}

/** `model` is in ascending order of variables. Those up to `variables` that it lacks are listed as false. */
export function* batchesOf(model: Int32Array, variables: number): Generator<Batch> {
  if (variables <= model.length && model.length <= BATCH_LITERALS)
    return yield { literals: model, isLast: true };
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
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = model.length + (isLast ? 1 : 0);
  bytes[0] = LETTER_V;
  let size = 1;
  let lineStart = 0;
  for (let index = 0; index < count; index++) {
    const literal = index < model.length ? model[index] : 0;
    // The signs of a model cannot be predicted, so nothing branches on them.
    const negative = literal >>> 31;
    const variable = (literal ^ -negative) + negative;
    const digits = digitCount(variable);
    const width = 1 + negative + digits;
    if (size + width - lineStart > LINE_WIDTH) {
      bytes[size++] = LINE_FEED;
      lineStart = size;
      bytes[size++] = LETTER_V;
    }
    bytes[size] = SPACE;
    // The first digit of a positive literal overwrites this.
    bytes[size + 1] = MINUS;
    size += width;
    writeDigits(view, size - digits, variable, digits);
  }
  return bytes.toString("latin1", 0, size);
}

function digitCount(value: number): number {
  if (value >= 10_000) return 4 + digitCount((value / 10_000) | 0);
  return value >= 1000 ? 4 : value >= 100 ? 3 : value >= 10 ? 2 : 1;
}

/** Writes four digits at a time, and so may spoil three bytes after the last. */
function writeDigits(view: DataView, at: number, value: number, digits: number): void {
  if (digits <= 4) view.setInt32(at, fourDigits(value) << (32 - 8 * digits));
  else {
    const high = (value / 10_000) | 0;
    writeDigits(view, at, high, digits - 4);
    view.setInt32(at + digits - 4, fourDigits(value - 10_000 * high));
  }
}

/** The bytes of a number below 10,000, with leading zeros. */
function fourDigits(value: number): number {
  const high = (value / 100) | 0;
  return (TWO_DIGITS[high] << 16) | TWO_DIGITS[value - 100 * high];
}
