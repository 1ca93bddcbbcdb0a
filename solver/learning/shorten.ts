// Minimizes and shrinks the deduced clause: the outer loop of Fleury and Biere's Algorithm 4.
// Without all-UIP shrinking it is plain minimization, which min-alluip may then follow.

import { Origin } from "../../proof/steps/origin.js";
import type { IntStack } from "../../wasm/int-stack.js";
import type { Options } from "../options.js";
import type { Clauses } from "../state/clauses.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import type { Derivation } from "./derivation.js";
import { Frontier } from "./frontier.js";
import { MinAllUip } from "./min-alluip.js";
import { Minimizer } from "./minimize.js";
import { Shrinker } from "./shrink.js";
import { Slices } from "./slices.js";

export class Shortener {
  private readonly minimizer: Minimizer;
  private readonly slices: Slices;
  private readonly shrinker: Shrinker;
  private readonly minAllUip: MinAllUip;
  private readonly usesAllUip: boolean;
  private readonly usesMinAllUip: boolean;

  constructor(
    clauses: Clauses,
    trail: Trail,
    private readonly derivation: Derivation,
    options: Options,
    private readonly statistics: Statistics,
  ) {
    const slices = new Slices(trail);
    const frontier = new Frontier(trail, slices, options.shrinkQueue === "radix-heap", statistics);
    const minimizer = new Minimizer(clauses, trail, slices, options, statistics);
    this.slices = slices;
    this.minimizer = minimizer;
    this.shrinker = new Shrinker(clauses, trail, slices, frontier, minimizer);
    this.minAllUip = new MinAllUip(clauses, trail, slices, frontier);
    this.usesAllUip = options.shrink === "all-uip";
    this.usesMinAllUip = options.shrink === "min-alluip";
  }

  /** Rewrites the clause, highest level first. */
  shorten(clause: IntStack): void {
    const slices = this.slices;
    slices.cut(clause);
    this.minimizer.begin(clause);
    for (let rank = 0; rank < slices.glue; rank++) this.shortenSlice(slices.level(rank), clause);
    slices.join(clause);
    if (!this.usesMinAllUip) return;

    const size = clause.size;
    this.minAllUip.shrink(clause);
    this.statistics.shrunkLiterals += size - clause.size;
    if (clause.size < size) this.derivation.noteChange(clause, Origin.shrunk);
  }

  private shortenSlice(level: i32, clause: IntStack): void {
    const size = this.slices.size(level);
    const isShrunk = this.usesAllUip && size > 1 && this.shrinker.shrinkSlice(level);
    if (!isShrunk) this.minimizer.minimizeSlice(level);
    const removed = size - this.slices.size(level);
    if (removed === 0) return;

    if (isShrunk) this.statistics.shrunkLiterals += removed;
    else this.statistics.minimizedLiterals += removed;
    if (this.derivation.isStaged) this.slices.join(clause);
    this.derivation.noteChange(clause, isShrunk ? Origin.shrunk : Origin.minimized);
  }
}
