import type { IntStack } from "../../wasm/int-stack.js";
import type { Origin } from "./origin.js";

/** Hears of every change to the solver's clause set. Literals are numbered as in the formula. */
export interface ProofListener {
  derive(id: i32, literals: IntStack, hints: IntStack, origin: Origin): void;
  delete(id: i32, literals: IntStack): void;
}
