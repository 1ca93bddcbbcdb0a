// The parsers under test. A target makes one input from a seed, throws if the parser mistreats it, and otherwise
// returns whether it was accepted.

import which from "which";
import { seededRandom } from "../../spec/random.js";
import { tryDimacs } from "./dimacs.js";
import { tryOpb } from "./opb.js";
import { tryProof } from "./proofs.js";
import { tryWcnf } from "./wcnf.js";
import { tryArchive } from "./xz.js";

export const TARGETS = { dimacs: tryDimacs, wcnf: tryWcnf, opb: tryOpb, proofs: tryProof, xz: tryArchive };

/** Proofs and archives are costly to make, so this many seeds in a row damage the same one. */
const SEEDS_PER_SAMPLE = 16;

export const tryInput = async (target, seed) =>
  TARGETS[target](seededRandom(seed), -Math.ceil(seed / SEEDS_PER_SAMPLE));

export const lacksProgram = (target) => target === "xz" && !which.sync("xz", { nothrow: true });
