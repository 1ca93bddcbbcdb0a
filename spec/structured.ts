// Parity and counting problems, whose resolution proofs are exponential. Each has a satisfiable twin.

import { below, distinctBelow, range, renaming, seededRandom } from "./random.js";

export const AT_MOST_ONE_ENCODINGS = ["pairwise", "sequential", "commander", "product"] as const;
export type AtMostOneEncoding = (typeof AT_MOST_ONE_ENCODINGS)[number];

function subsetsOf(items: readonly number[], size: number): number[][] {
  if (size === 0) return [[]];
  if (size > items.length) return [];
  return items.flatMap((item, index) =>
    subsetsOf(items.slice(index + 1), size - 1).map((rest) => [item, ...rest]),
  );
}

function chunksOf(items: readonly number[], size: number): number[][] {
  return range(Math.ceil(items.length / size)).map((chunk) => items.slice(chunk * size, (chunk + 1) * size));
}

const negations = (literals: readonly number[]): number[] => literals.map((literal) => -literal);

class Builder {
  readonly clauses: number[][] = [];
  private variables = 0;

  fresh(count: number): number[] {
    return range(count).map(() => ++this.variables);
  }

  atLeast(count: number, literals: readonly number[]): void {
    for (const subset of subsetsOf(literals, Math.max(0, literals.length - count + 1)))
      this.clauses.push(subset);
  }

  atMost(count: number, literals: readonly number[]): void {
    if (literals.length > count) this.atLeast(literals.length - count, negations(literals));
  }

  atMostOne(literals: readonly number[], encoding: AtMostOneEncoding): void {
    if (encoding === "pairwise" || literals.length <= 3) this.atMost(1, literals);
    else this[encoding](literals);
  }

  xor(variables: readonly number[], parity: number): void {
    for (const values of range(2 ** variables.length)) {
      const clause = variables.map((variable, bit) => ((values >> bit) & 1 ? -variable : variable));
      if (clause.filter((literal) => literal < 0).length % 2 !== parity) this.clauses.push(clause);
    }
  }

  private sequential(literals: readonly number[]): void {
    const seen = this.fresh(literals.length - 1);
    for (const [index, own] of seen.entries()) {
      this.clauses.push([-literals[index], own], [-own, -literals[index + 1]]);
      if (index > 0) this.clauses.push([-seen[index - 1], own]);
    }
  }

  private commander(literals: readonly number[]): void {
    const groups = chunksOf(literals, 3);
    const commanders = this.fresh(groups.length);
    for (const [index, group] of groups.entries()) {
      this.atMost(1, [-commanders[index], ...group]);
      this.atLeast(1, [-commanders[index], ...group]);
    }
    this.atMostOne(commanders, "commander");
  }

  private product(literals: readonly number[]): void {
    const grid = chunksOf(literals, Math.ceil(Math.sqrt(literals.length)));
    const [rows, columns] = [this.fresh(grid.length), this.fresh(grid[0].length)];
    for (const [row, cells] of grid.entries())
      for (const [column, cell] of cells.entries())
        this.clauses.push([-cell, rows[row]], [-cell, columns[column]]);
    this.atMostOne(rows, "product");
    this.atMostOne(columns, "product");
  }
}

/** The edges of a connected graph in which every vertex has this even degree: random cycles through all vertices. */
function regularGraph(seed: number, vertices: number, degree: number): [number, number][] {
  const random = seededRandom(seed);
  return range(degree / 2).flatMap(() => {
    const cycle = distinctBelow(random, vertices, vertices);
    return cycle.map((vertex, index): [number, number] => [vertex, cycle[(index + 1) % vertices]]);
  });
}

/** Each vertex of a random regular graph fixes the parity of its edges. There must be at least two vertices. */
export function tseitin(seed: number, vertices: number, degree: number, isSatisfiable = false): number[][] {
  const builder = new Builder();
  const edgesAt: number[][] = range(vertices).map(() => []);
  for (const [index, edge] of regularGraph(seed, vertices, degree).entries())
    for (const vertex of edge) edgesAt[vertex].push(index + 1);
  for (const [vertex, edges] of edgesAt.entries())
    builder.xor(edges, vertex < (isSatisfiable ? 2 : 1) ? 1 : 0);
  return builder.clauses;
}

/** Random XORs of one width, which a hidden assignment satisfies. */
export function plantedXors(seed: number, variables: number, count: number, width: number): number[][] {
  const [builder, random] = [new Builder(), seededRandom(seed)];
  const values = range(variables).map(() => below(random, 2));
  for (const _ of range(count)) {
    const chosen = distinctBelow(random, variables, width);
    builder.xor(
      chosen.map((index) => index + 1),
      chosen.reduce((parity, index) => parity ^ values[index], 0),
    );
  }
  return builder.clauses;
}

/** Each pigeon takes `needed` places, and a place covers `width` holes of a ring. `limit` gets the takers of each hole. */
function pigeonFormula(
  pigeons: number,
  holes: number,
  { needed = 1, width = 1 },
  limit: (builder: Builder, takers: number[]) => void,
): number[][] {
  const builder = new Builder();
  const places = range(pigeons).map(() => builder.fresh(holes));
  for (const own of places) builder.atLeast(needed, own);
  for (const hole of range(holes)) {
    const takers = places.flatMap((own) => range(width).map((offset) => own[(hole + offset) % holes]));
    limit(builder, takers);
  }
  return builder.clauses;
}

/** Satisfiable unless there are more pigeons than holes. */
export function encodedPigeons(pigeons: number, holes: number, encoding: AtMostOneEncoding): number[][] {
  return pigeonFormula(pigeons, holes, {}, (builder, takers) => builder.atMostOne(takers, encoding));
}

/** Each pigeon needs `needed` holes, and each hole takes `capacity` pigeons. Both are written as subsets. */
export function sharedHoles(pigeons: number, holes: number, needed: number, capacity: number): number[][] {
  return pigeonFormula(pigeons, holes, { needed }, (builder, takers) => builder.atMost(capacity, takers));
}

/** Each pigeon takes two neighbouring holes of a ring, so a literal is in two holes. */
export function widePigeons(pigeons: number, holes: number): number[][] {
  return pigeonFormula(pigeons, holes, { width: 2 }, (builder, takers) => builder.atMost(1, takers));
}

/** Dominoes must tile a board of even side without two opposite corners, or in the twin two neighbouring ones. */
export function chessboard(side: number, isSatisfiable = false): number[][] {
  const builder = new Builder();
  const removed = [0, isSatisfiable ? side - 1 : side * side - 1];
  const squares = range(side * side).filter((square) => !removed.includes(square));
  const dominoesOn = new Map(squares.map((square): [number, number[]] => [square, []]));
  for (const [square, own] of dominoesOn) {
    for (const neighbour of square % side === side - 1 ? [square + side] : [square + 1, square + side]) {
      if (!dominoesOn.has(neighbour)) continue;
      const [domino] = builder.fresh(1);
      own.push(domino);
      dominoesOn.get(neighbour)?.push(domino);
    }
  }
  for (const dominoes of dominoesOn.values()) {
    builder.atLeast(1, dominoes);
    builder.atMost(1, dominoes);
  }
  return builder.clauses;
}

/** The same formula with other names and signs, and with its clauses and their literals in another order. */
export function shuffled(clauses: readonly (readonly number[])[], seed: number): number[][] {
  const random = seededRandom(seed);
  const last = clauses.reduce((most, clause) => Math.max(most, ...clause.map(Math.abs)), 0);
  const rename = renaming(seed, last);
  const reordered = <Item>(items: readonly Item[]): Item[] =>
    distinctBelow(random, items.length, items.length).map((index) => items[index]);
  return reordered(clauses).map((clause) => reordered(clause).map(rename));
}
