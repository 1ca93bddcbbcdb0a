// All that the rest of qedsat may see of the readers, which turn a user's bytes and arrays into clauses,
// assumptions and models.

export * as Parsing from "../proved/dimacs-states.js";
export * from "./arrays.js";
export { MarkedText } from "./byte-order-mark.js";
export { Complaints, type Strictness, TRUNCATED } from "./complaints.js";
export type { Onlooker, Progress } from "./dimacs.js";
export * from "./limits.js";
export { OpbReader, type PseudoBoolean } from "./opb.js";
export { inPieces, piecesOf } from "./pieces.js";
export { ProjectionReader } from "./projection.js";
export { parseClauses, type SealingOptions, sealDimacs } from "./seal.js";
export { SolutionReader } from "./solution.js";
export { type MaxSat, WcnfReader } from "./wcnf.js";
export * from "./word-reader.js";
