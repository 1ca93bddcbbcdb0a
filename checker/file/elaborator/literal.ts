// Inside the elaborator a literal is twice its variable, plus 1 if negated. Variables count from 1.

export const NO_LITERAL = 0;

export function variableOf(literal: i32): i32 {
  return literal >> 1;
}

export function negated(literal: i32): i32 {
  return literal ^ 1;
}
