// The orders in which vivification and stack shrinking falsify a clause's literals.

import type { IntStack } from "../../wasm/int-stack.js";
import { Sorter } from "../../wasm/sorter.js";
import type { Ints } from "../../wasm/target.js";
import { fittedInts, newInts } from "../../wasm/target.js";
import { variableOf } from "../state/literal.js";
import type { PerVariable, Trail } from "../state/trail.js";
import type { Decider } from "./decide.js";
import { Random } from "./random.js";

enum Key {
  Index,
  Chance,
  Level,
  Activity,
}

const MAX_KEY = 0x7fffffff;
const DESCENDING: string[] = ["reverse", "descending-level", "descending-activity", "activity"];

function keyOfOrder(name: string): Key {
  if (name === "ascending-level" || name === "descending-level") return Key.Level;
  if (name === "ascending-activity" || name === "descending-activity" || name === "activity")
    return Key.Activity;
  return name === "random" ? Key.Chance : Key.Index;
}

export class LiteralOrder implements PerVariable {
  private readonly key: Key;
  private readonly isDescending: boolean;
  /** By variable, if the order goes by level. */
  private levels: Ints = newInts(0);
  private readonly random: Random;
  private readonly sorter: Sorter = new Sorter();

  /** `name` is a value of the option `vivifyOrder` or `stackOrder`. */
  constructor(
    private readonly trail: Trail,
    private readonly decider: Decider,
    name: string,
    seed: i32,
  ) {
    this.key = keyOfOrder(name);
    this.isDescending = DESCENDING.includes(name);
    this.random = new Random(seed);
    trail.track(this);
  }

  grow(variables: i32): void {
    if (this.key === Key.Level) this.levels = fittedInts(this.levels, variables);
  }

  /** Notes the level of the variable's last assignment, before vivification's own trials overwrite it. */
  noteLevel(variable: i32): void {
    if (this.key === Key.Level) this.levels[variable] = this.trail.level(variable);
  }

  /** The literals' levels must have been noted. */
  sort(literals: IntStack): void {
    if (this.key === Key.Index && !this.isDescending) return;
    const sorter = this.sorter;
    sorter.clear();
    for (let index = 0; index < literals.size; index++) {
      const key = this.keyOf(index, variableOf(literals.get(index)));
      sorter.add(this.isDescending ? MAX_KEY - key : key, literals.get(index));
    }
    sorter.sortInto(literals);
  }

  private keyOf(index: i32, variable: i32): i32 {
    if (this.key === Key.Level) return this.levels[variable];
    if (this.key === Key.Activity) return this.decider.activityKey(variable);
    return this.key === Key.Chance ? this.random.below(MAX_KEY) : index;
  }
}
