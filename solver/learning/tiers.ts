// The highest glue of the two best tiers of learned clauses. They follow the glue of the clauses
// that conflict analysis uses: the core covers half of all uses, and the middle tier nine in ten.

import type { Floats } from "../../wasm/target.js";
import { ASSERTING, invariant, newFloats, smaller } from "../../wasm/target.js";
import { CORE_GLUE, TIER2_GLUE } from "../state/clauses.js";

const MAX_COUNTED_GLUE = 127;
const CORE_SHARE: f64 = 0.5;
const MIDDLE_SHARE: f64 = 0.9;

export class Tiers {
  coreGlue: i32 = CORE_GLUE;
  middleGlue: i32 = TIER2_GLUE;
  /** By glue. */
  private readonly uses: Floats = newFloats(MAX_COUNTED_GLUE + 1);

  // @inline
  noteUse(glue: i32): void {
    if (ASSERTING) invariant(glue > 0, "only learned clauses count for the tiers");
    this.uses[smaller(glue, MAX_COUNTED_GLUE)]++;
  }

  adapt(): void {
    let total: f64 = 0;
    for (let glue = 0; glue <= MAX_COUNTED_GLUE; glue++) total += this.uses[glue];
    if (total === 0) return;
    this.coreGlue = this.glueCovering(CORE_SHARE * total);
    this.middleGlue = this.glueCovering(MIDDLE_SHARE * total);
  }

  private glueCovering(uses: f64): i32 {
    let glue = 1;
    for (let covered = this.uses[glue]; covered < uses; covered += this.uses[glue]) glue++;
    return glue;
  }
}
