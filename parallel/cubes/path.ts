// The literals of one cube at a time, as a set. The tree can be as deep as the user has cubes, so a cube keeps only its
// last literal. Going from one cube to another costs their distance in the tree, which is mostly small.

import type { Cube } from "./tree.js";

export class Path {
  /** The cube at each depth from 1 on. */
  private readonly cubes: Cube[] = [];
  private readonly literals = new Set<number>();

  /** The set holds until the next call. */
  to(cube: Cube): ReadonlySet<number> {
    const descent: Cube[] = [];
    let shared = cube;
    for (; shared.parent && this.cubes[shared.depth - 1] !== shared; shared = shared.parent)
      descent.push(shared);
    for (const { literal } of this.cubes.splice(shared.depth)) this.literals.delete(literal);
    for (const next of descent.reverse()) {
      this.cubes.push(next);
      this.literals.add(next.literal);
    }
    return this.literals;
  }
}
