import type { IntStack } from "../wasm/int-stack.js";
import type { State } from "./state/state.js";

/** Hooks for watching the plain build. In WebAssembly nothing overrides them, and the calls vanish. */
export class Observer {
  /** Analysis, minimization and shrinking have made this clause of the conflict. The trail is as it was. */
  shortened(_conflict: i32, _clause: IntStack): void {}

  /** The clause will be vivified in the round that is about to begin. */
  chosen(_ref: i32): void {}

  /** Vivification has tried the clause, and found that `kept` are enough. They may be all of it. */
  vivified(_ref: i32, _kept: IntStack): void {}

  /** A pass, a collection, a round of vivification or a restart has ended. Called only with assertions on. */
  passEnded(_state: State): void {}
}
