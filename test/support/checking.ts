// Checks proofs in this process, with the plain build's assertions on.

import { checkChunks } from "../../app/check/check.js";
import { enableAssertions } from "../../wasm/target.js";
import { bytesOf } from "../proof/chunks.js";
import { toFormula } from "./formulas.js";

enableAssertions();

export const DEFAULTS = { engine: "js", everyStep: false, rupOnly: false, deletions: "operational" };

export async function check(clauses, proof, { chunkBytes = Infinity, wantsExtracts, ...settings } = {}) {
  async function* chunks() {
    const bytes = bytesOf(proof);
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  const kept = {};
  const onVerified = wantsExtracts ? async (extracts) => void Object.assign(kept, { extracts }) : undefined;
  const all = { name: "proof", ...DEFAULTS, onVerified, ...settings };
  return { verdict: await checkChunks(toFormula(clauses), chunks(), all), ...kept };
}

/** Each chunk is only lent, so it is copied as it comes. */
export const joined = (chunks) => Buffer.concat(Array.from(chunks, (chunk) => chunk.slice()));

/** The clauses of a core that we wrote. */
export function clausesOfCore(bytes) {
  const lines = String(bytes).split("\n").slice(1, -1);
  return lines.map((line) => line.split(" ").slice(0, -1).map(Number));
}
