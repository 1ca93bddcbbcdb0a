// Lists a model for output.

/** Beyond this many, variables that no clause names are left out, lest a short file print gigabytes. */
const MAX_UNUSED_VARIABLES = 1 << 20;
const LINE_WIDTH = 78;
/** A line break, a "v", a space, a sign and ten digits. */
const MAX_LITERAL_BYTES = 14;
const SPACE = 0x20;
const MINUS = 0x2d;
const ZERO = 0x30;

/** Adds the unused variables as false. `model` is in ascending order of variables. */
export function withUnusedVariables(model: Int32Array, declaredVariables: number): Int32Array {
  const variables = Math.max(declaredVariables, Math.abs(model.at(-1) ?? 0));
  if (variables === model.length || variables - model.length > MAX_UNUSED_VARIABLES) return model;
  const complete = new Int32Array(variables);
  for (let index = 0; index < variables; index++) complete[index] = -(index + 1);
  for (let index = 0; index < model.length; index++) complete[Math.abs(model[index]) - 1] = model[index];
  return complete;
}

/** Made as bytes: with a string for each of millions of literals, listing would outlast a time limit. */
export function valueLines(model: Int32Array): string {
  const bytes = Buffer.allocUnsafe(MAX_LITERAL_BYTES * (model.length + 1));
  let size = bytes.write("v");
  let lineStart = 0;
  for (let index = 0; index <= model.length; index++) {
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
