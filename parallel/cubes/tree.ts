// The cubes, as a binary tree whose root is the whole formula. A cube is closed by a clause of the
// proof that negates some of its literals. Two closed halves close their parent by resolution, and
// the root's clause is the empty one.

import { Refusal } from "../../checker/kernel/index.js";
import type { Stitcher } from "../../checker/live/stitch.js";
import type { GivenCubes, Range } from "./given.js";
import { NO_CUBES } from "./given.js";

export interface Clause {
  readonly id: number;
  readonly literals: readonly number[];
}

export class Cube {
  halves: readonly Cube[] = [];
  isClosed = false;
  /** The clause that closed it, kept until its parent is closed. */
  clause: Clause | undefined;
  /** The user's cubes that have come this far. They are done when it is closed. */
  given: Range = NO_CUBES;
  /** How many of its literals were chosen by workers. */
  ownSplits = 0;

  constructor(
    readonly literals: readonly number[],
    readonly parent?: Cube,
  ) {}

  /** Its share of the search space. */
  get share(): number {
    return 2 ** -this.literals.length;
  }
}

export class CubeTree {
  readonly root = new Cube([]);
  /** `open` and `closed` count leaves. */
  open = 1;
  closed = 0;
  closedShare = 0;
  givenDone: number;

  constructor(
    private readonly proof: Stitcher,
    readonly given?: GivenCubes,
  ) {
    this.root.given = given?.all ?? NO_CUBES;
    this.givenDone = (given?.count ?? 0) - this.root.given.end;
  }

  /** The literal on which the user's cubes split this one, if they do. */
  givenLiteral(cube: Cube): number | undefined {
    return this.given?.nextLiteral(cube.given, cube.literals);
  }

  /** All cubes of the tree, each before its halves, and the second half first. */
  *cubes(): Generator<Cube> {
    for (const pending = [this.root]; pending.length > 0; ) {
      const cube = pending.pop() as Cube;
      yield cube;
      pending.push(...cube.halves);
    }
  }

  /** Closes a cube by a clause that is in the proof already. Its sibling must stay open. */
  restore(cube: Cube, clause: Clause): void {
    this.close(cube);
    cube.clause = clause;
  }

  /** Returns the two halves. The second is the one with `literal`. */
  split(cube: Cube, literal: number): readonly Cube[] {
    const variable = Math.abs(literal);
    const isNew = !cube.literals.includes(literal) && !cube.literals.includes(-literal);
    if (!isNew || variable < 1 || variable > this.proof.formula.maxVariable)
      throw new Refusal(`its cube cannot be split on ${literal}`);
    cube.halves = [-literal, literal].map((last) => new Cube([...cube.literals, last], cube));
    this.open++;
    if (this.given && this.givenLiteral(cube) !== undefined) {
      [cube.halves[0].given, cube.halves[1].given] = this.given.divide(cube.given, literal);
      cube.given = NO_CUBES;
    } else for (const half of cube.halves) half.ownSplits = cube.ownSplits + 1;
    return cube.halves;
  }

  /** The worker claims that the proof's clause `id` negates the core. Closes the cube, and all that follows from that. */
  refute(cube: Cube, core: readonly number[], id: number, worker: string): void {
    if (!core.every((literal) => cube.literals.includes(literal)))
      throw new Refusal("its core is no part of its cube");
    // A copy, since the worker will delete its own.
    let clause = this.derive(
      core.map((literal) => -literal),
      [id],
      worker,
    );
    for (let half = cube; ; half = half.parent) {
      this.close(half);
      if (!half.parent) return;
      const pivot = half.literals[half.literals.length - 1];
      // Without the pivot, the clause closes the parent as it is.
      if (!clause.literals.includes(-pivot)) continue;
      half.clause = clause;
      const [first, second] = half.parent.halves.map((each) => each.clause);
      if (!first || !second) return;
      const rest = [...first.literals, ...second.literals].filter(
        (each) => Math.abs(each) !== Math.abs(pivot),
      );
      clause = this.derive(rest, [first.id, second.id], "the coordinator");
    }
  }

  private derive(given: readonly number[], hints: readonly number[], author: string): Clause {
    const literals = [...new Set(given)];
    return { id: this.proof.add(literals, hints, author), literals };
  }

  /** Closes the cube and its subtree, deletes their clauses and drops the subtree. */
  private close(top: Cube): void {
    const cubes = [top];
    for (const cube of cubes) {
      if (cube.clause) this.proof.delete(cube.clause.id);
      if (!cube.isClosed && cube.halves.length === 0) {
        this.open--;
        this.closed++;
        this.closedShare += cube.share;
      }
      this.givenDone += cube.given.end - cube.given.start;
      cube.given = NO_CUBES;
      cube.clause = undefined;
      cubes.push(...cube.halves);
      cube.halves = [];
      cube.isClosed = true;
    }
  }
}
