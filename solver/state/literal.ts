// Inside the engine, variables count from 0 and a literal is twice its variable, plus 1 if negated.

export const NO_LITERAL = -1;

export function positive(variable: i32): i32 {
  return variable << 1;
}

export function variableOf(literal: i32): i32 {
  return literal >> 1;
}

export function negated(literal: i32): i32 {
  return literal ^ 1;
}

export function isNegative(literal: i32): boolean {
  return (literal & 1) !== 0;
}
