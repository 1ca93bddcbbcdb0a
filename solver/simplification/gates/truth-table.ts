// A function of up to four inputs as 16 bits. Bit r is its value in row r, where input i has the
// value of bit i of r.

export const MAX_INPUTS = 4;
export const ALL_ROWS = 0xffff;

/** The rows in which the input has this value. */
export function rowsWith(input: i32, value: boolean): i32 {
  const whereTrue = input === 0 ? 0xaaaa : input === 1 ? 0xcccc : input === 2 ? 0xf0f0 : 0xff00;
  return value ? whereTrue : whereTrue ^ ALL_ROWS;
}

export function dependsOn(table: i32, input: i32): boolean {
  return (((table >> (1 << input)) ^ table) & rowsWith(input, false)) !== 0;
}

/** Whether it is an XOR, or the negation of one: a change of any input changes the output. */
export function isParity(table: i32, inputs: i32): boolean {
  for (let input = 0; input < inputs; input++) {
    const rows = rowsWith(input, false);
    if ((((table >> (1 << input)) ^ table) & rows) !== rows) return false;
  }
  return true;
}
