// One clock cycle of a circuit as clauses, for the cone of influence of its properties and constraints.

/** Returns the solver's literals for the cycle. `state` is the `next` of the cycle before, if there is one. */
export function addStep(solver, { latches, gates, bad, constraints }, state) {
  const cone = new Set([0, ...bad, ...constraints].map((literal) => literal >> 1));
  for (const v of cone)
    for (const literal of gates.get(v) ?? [latches.get(v)?.next ?? 0]) cone.add(literal >> 1);
  const stored = [...latches.keys()].filter((v) => cone.has(v));
  const literals = new Map(stored.map((v, i) => [v, state?.[i] ?? solver.newVariable()]));
  for (const v of cone) if (!literals.has(v)) literals.set(v, solver.newVariable());
  const encode = (literal) => (literal & 1 ? -1 : 1) * literals.get(literal >> 1);

  solver.addClause([encode(1)]);
  for (const v of [...cone].filter((v) => gates.has(v))) {
    const [gate, left, right] = [2 * v, ...gates.get(v)].map(encode);
    solver.addClause([-gate, left]);
    solver.addClause([-gate, right]);
    solver.addClause([gate, -left, -right]);
  }
  const resets = stored.filter((v) => latches.get(v).reset !== undefined);
  return {
    inputs: [...cone].filter((v) => v && !gates.has(v) && !latches.has(v)).map((v) => encode(2 * v)),
    state: stored.map((v) => encode(2 * v)),
    next: stored.map((v) => encode(latches.get(v).next)),
    initial: resets.map((v) => encode(2 * v + 1 - latches.get(v).reset)),
    bad: bad.map(encode),
    constraints: constraints.map(encode),
  };
}

export const valuesOf = (solver, literals) => literals.map((literal) => solver.value(literal));
export const cubeOf = (literals, values) => literals.map((literal, i) => (values[i] ? literal : -literal));
