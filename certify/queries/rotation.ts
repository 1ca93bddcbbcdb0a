// Recursive model rotation. A model that fails only one clause of a core shows that clause to be needed. Flipping one
// of its variables satisfies it, and if that fails only one other, that is needed too, without a search.

export class Rotation {
  /** From a literal to the clauses that are still in the core. */
  private readonly occurrences = new Map<number, Set<number>>();
  private readonly fixed: ReadonlySet<number>;
  /** By variable: its place in a model. All models have the same variables. */
  private readonly places = new Map<number, number>();

  constructor(
    private readonly clauses: readonly Int32Array[],
    units: readonly number[],
    private readonly selectors: readonly number[],
  ) {
    this.fixed = new Set(units.map(Math.abs));
    for (const [index, clause] of clauses.entries())
      for (const literal of clause)
        this.occurrences.set(literal, (this.occurrences.get(literal) ?? new Set()).add(index));
  }

  drop(index: number): void {
    for (const literal of this.clauses[index]) this.occurrences.get(literal)?.delete(index);
  }

  /** Yields each open clause that it finds to be needed, with a model that fails just that one and its selector. */
  *from(
    given: Int32Array,
    first: number,
    isOpen: (index: number) => boolean,
  ): Generator<[number, Int32Array]> {
    const { clauses, selectors, places } = this;
    if (places.size === 0)
      for (const [place, literal] of given.entries()) places.set(Math.abs(literal), place);
    const model = given.slice();
    const isTrue = (literal: number): boolean => model[places.get(Math.abs(literal)) as number] === literal;
    const set = (...literals: number[]): void => {
      for (const literal of literals) model[places.get(Math.abs(literal)) as number] = literal;
    };
    // Depth first, on one model. Each step remembers how to undo the flip that led to it.
    const path = [{ index: first, next: 0, undo: [] as number[] }];
    while (path.length > 0) {
      const step = path[path.length - 1];
      const literal = clauses[step.index][step.next++];
      if (literal === undefined) {
        set(...step.undo);
        path.pop();
      } else if (!this.fixed.has(Math.abs(literal))) {
        set(literal);
        const failed = [...(this.occurrences.get(-literal) ?? [])].filter(
          (index) => !clauses[index].some(isTrue),
        );
        if (failed.length !== 1 || !isOpen(failed[0])) set(-literal);
        else {
          const [from, to] = [selectors[step.index], selectors[failed[0]]];
          set(from, -to);
          path.push({ index: failed[0], next: 0, undo: [-literal, -from, to] });
          yield [failed[0], model];
        }
      }
    }
  }
}
