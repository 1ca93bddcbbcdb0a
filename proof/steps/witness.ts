// The witness that PR and SR proofs put after a lemma's literals. The pivot, which is the first literal, comes a second
// time to open an assignment. In SR it may come a third time, to open pairs of a literal and its image.
//
// DRAT and LRAT allow repeated literals, so a lemma of this shape says something only about a proof that has failed.

export interface Witness {
  readonly rule: "PR" | "SR";
  /** How many literals the clause before it has. */
  readonly clauseSize: number;
}

const hasDistinctVariables = (literals: Int32Array): boolean =>
  new Set(literals.map(Math.abs)).size === literals.length;

function nextPivot(lemma: Int32Array, start: number): number {
  let index = start;
  while (index < lemma.length && lemma[index] !== lemma[0]) index++;
  return index;
}

export function witnessOf(lemma: Int32Array): Witness | undefined {
  const clauseSize = nextPivot(lemma, 1);
  if (clauseSize >= lemma.length) return undefined;
  const assignmentEnd = nextPivot(lemma, clauseSize + 1);
  const assignment = lemma.subarray(clauseSize, assignmentEnd);
  const pairs = lemma.subarray(assignmentEnd + 1);
  // With the pivot alone as its witness, a lemma is plain RAT.
  if (assignment.length === 1 && pairs.length === 0) return undefined;
  const mapped = pairs.filter((_, index) => index % 2 === 0);
  const isWellFormed =
    pairs.length % 2 === 0 && [lemma.subarray(0, clauseSize), assignment, mapped].every(hasDistinctVariables);
  return isWellFormed ? { rule: assignmentEnd < lemma.length ? "SR" : "PR", clauseSize } : undefined;
}
