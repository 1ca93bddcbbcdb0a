// Constraints as a user has stated them, before they became clauses.

/** The weights of the true literals add up to at least `least`. Weights may have either sign. */
export interface Linear {
  readonly terms: readonly (readonly [weight: number, literal: number])[];
  readonly least: number;
}

export const clauseOf = (literals: readonly number[]): Linear => ({
  terms: literals.map((literal) => [1, literal]),
  least: 1,
});
