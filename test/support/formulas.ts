// What tests make, write and judge formulas with, under one import.

export { toDimacs, toFormula } from "../../proof/dimacs/clause-lists.js";
export * from "../../spec/formulas.js";
export { seededRandom } from "../../spec/random.js";
export * from "../../spec/random-circuits.js";
export { bruteForce, satisfies } from "../../spec/semantics.js";
export * from "../../spec/structured.js";
