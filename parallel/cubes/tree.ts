// The cubes, as a binary tree whose root is the whole formula. A cube is closed by a clause of the
// proof that negates some of its literals. Two closed halves close their parent by resolution, and
// the root's clause is the empty one.

import { Refusal } from "../../checker/kernel/index.js";
import type { Stitcher } from "../../checker/live/stitch.js";
import type { GivenCubes } from "./given.js";
import { CubeGroup } from "./given.js";
import { Path } from "./path.js";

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
  given: CubeGroup | undefined;
  /** How many of its literals were chosen by workers. */
  ownSplits = 0;
  readonly depth: number;

  /** It has its parent's literals, and `literal`. That of the root is 0. */
  constructor(
    readonly literal = 0,
    readonly parent?: Cube,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** From the root down. */
  literals(): number[] {
    const literals: number[] = [];
    for (let cube: Cube = this; cube.parent; cube = cube.parent) literals.push(cube.literal);
    return literals.reverse();
  }

  get sibling(): Cube | undefined {
    return this.parent?.halves.find((half) => half !== this);
  }

  /** Its share of the search space. */
  get share(): number {
    return 2 ** -this.depth;
  }
}

export class CubeTree {
  readonly root = new Cube();
  /** `open` and `closed` count leaves. */
  open = 1;
  closed = 0;
  closedShare = 0;
  givenDone: number;
  private readonly path = new Path();

  constructor(
    private readonly proof: Stitcher,
    readonly given?: GivenCubes,
  ) {
    this.root.given = given && new CubeGroup(given, given.consistent);
    this.givenDone = given ? given.count - given.consistent.length : 0;
  }

  has(cube: Cube, literal: number): boolean {
    return this.path.to(cube).has(literal);
  }

  /** The literal on which the user's cubes split this one, if they do. */
  givenLiteral(cube: Cube): number | undefined {
    return cube.given?.nextLiteral((literal) => this.has(cube, literal));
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
    const isNew = !this.has(cube, literal) && !this.has(cube, -literal);
    if (!isNew || variable < 1 || variable > this.proof.formula.maxVariable)
      throw new Refusal(`its cube cannot be split on ${literal}`);
    cube.halves = [-literal, literal].map((last) => new Cube(last, cube));
    this.open++;
    if (cube.given?.splits) {
      cube.halves[1].given = cube.given.divide(literal);
      cube.halves[0].given = cube.given;
      cube.given = undefined;
    } else for (const half of cube.halves) half.ownSplits = cube.ownSplits + 1;
    return cube.halves;
  }

  /** The worker claims that the proof's clause `id` negates the core. Closes the cube, and all that follows from that. */
  refute(cube: Cube, core: readonly number[], id: number, worker: string): void {
    if (!core.every((literal) => this.has(cube, literal)))
      throw new Refusal("its core is no part of its cube");
    // A copy, since the worker will delete its own.
    const copy = this.derive(
      core.map((literal) => -literal),
      [id],
      worker,
    );
    const literals = new Set(copy.literals);
    const hints = [copy.id];
    let top = cube;
    for (; top.parent; top = top.parent) {
      // Without the pivot, the clause closes the parent as it is.
      if (!literals.has(-top.literal)) continue;
      const other = top.sibling?.clause;
      if (!other) break;
      for (const literal of other.literals) literals.add(literal);
      literals.delete(top.literal);
      literals.delete(-top.literal);
      hints.push(other.id);
    }
    // One step does all the resolutions. A clause for each would be quadratic in the depth.
    const clause = hints.length > 1 ? this.derive([...literals], hints.reverse(), "the coordinator") : copy;
    if (clause !== copy) this.proof.delete(copy.id);
    this.close(top);
    if (top.parent) top.clause = clause;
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
      this.givenDone += cube.given?.size ?? 0;
      cube.given = undefined;
      cube.clause = undefined;
      cubes.push(...cube.halves);
      cube.halves = [];
      cube.isClosed = true;
    }
  }
}
