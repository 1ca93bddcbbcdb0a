// What tests make, write and judge formulas with, under one import.

import { randomFormula } from "../../spec/formulas.js";

export { toDimacs, toFormula } from "../../proof/dimacs/clause-lists.js";
export * from "../../spec/formulas.js";
export { seededRandom } from "../../spec/random.js";
export * from "../../spec/random-circuits.js";
export { bruteForce, satisfies } from "../../spec/semantics.js";
export * from "../../spec/structured.js";

/** A formula that no run decides in the time of a test. Its variables end at 800. */
export const endless = (): number[][] => randomFormula(1, 800, 3600);
