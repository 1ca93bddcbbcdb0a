// Times our checker and its peers on each proof in turn, one process at a time.

import { join } from "node:path";
import which from "which";
import { TOOLS, type ToolName, verdictOf } from "../../tools/crosscheck/tools.js";
import { withUnpacked } from "../common/corpus.js";
import { sum } from "../common/figures.js";
import { checkerInput, EVERY_STEP, writeNormalizedCopy } from "../common/outside-checkers.js";
import { QEDSAT } from "../common/paths.js";
import { startTable } from "../common/table.js";
import { runTimed, type TimedRun } from "../common/timed-run.js";
import type { StoredProof } from "./check.js";

const PEERS = { drat: ["drat-trim"], lrat: ["lrat-trim", "cake_lpr"] } as const;
/** On a smaller LRAT proof, the race is mostly between the start-ups. */
const LARGE_MEGABYTES = 50;

interface Comparison {
  readonly proof: StoredProof;
  readonly peerName: ToolName;
  readonly ours: TimedRun;
  readonly peer: TimedRun;
  readonly isVerified: boolean;
}

export const peersFor = (proofs: readonly StoredProof[]): ToolName[] => [
  ...new Set(proofs.flatMap(({ format }) => PEERS[format])),
];

/** Returns the number of comparisons in which one of the two did not verify the proof. */
export async function raceCheckers(
  proofs: readonly StoredProof[],
  limit: number,
  threads?: number,
): Promise<number> {
  const header = ["proof", "peer", "size, MB", "qedsat, s", "peer, s", "qedsat, MB", "peer, MB"];
  const printRow = startTable(
    header,
    proofs.map(({ name, format }) => [name, PEERS[format][0]]),
  );
  const comparisons: Comparison[] = [];
  for (const proof of proofs) {
    for (const comparison of await compareOn(proof, limit, threads)) {
      const runs = [comparison.ours, comparison.peer];
      const times = runs.map(({ seconds }) => seconds.toFixed(2));
      const peaks = runs.map(({ peakMegabytes }) => peakMegabytes?.toFixed(0) ?? "-");
      printRow([proof.name, comparison.peerName, proof.megabytes.toFixed(1), ...times, ...peaks]);
      if (!comparison.isVerified) console.log("  NOT VERIFIED by both");
      comparisons.push(comparison);
    }
  }

  const idleNode = (await runTimed([process.execPath, "-e", "0"], limit)).peakMegabytes ?? 0;
  const verified = comparisons.filter(({ isVerified }) => isVerified);
  const counted = verified.filter(
    ({ proof }) => proof.format === "drat" || proof.megabytes > LARGE_MEGABYTES,
  );
  console.log(`\nNode's own memory, which the totals leave out: ${idleNode.toFixed(0)} MB.`);
  for (const name of peersFor(proofs)) {
    const kind = TOOLS[name].reads.includes("drat") ? "DRAT" : `LRAT over ${LARGE_MEGABYTES} MB`;
    printTotals(
      kind,
      counted.filter(({ peerName }) => peerName === name),
      idleNode,
    );
  }
  return comparisons.length - verified.length;
}

function compareOn(proof: StoredProof, limit: number, threads?: number): Promise<Comparison[]> {
  return withUnpacked(proof.formula, async (plainPath, scratch) => {
    const formulaPath = await writeNormalizedCopy(plainPath, join(scratch, "normalized.cnf"));
    const jobs = threads && proof.format === "drat" ? ["--jobs", `${threads}`] : [];
    const ours = await runTimed([process.execPath, QEDSAT, "check", formulaPath, proof.path, ...jobs], limit);
    const comparisons: Comparison[] = [];
    for (const peerName of PEERS[proof.format]) {
      // qedsat checks every step of an LRAT proof, so its peers do too.
      const flags = proof.format === "lrat" ? EVERY_STEP[peerName] : [];
      const input = { ...(await checkerInput(peerName, formulaPath, proof.path)), flags };
      const program = which.sync(peerName);
      const peer = await runTimed([program, ...TOOLS[peerName].args(input, program)], limit);
      const isVerified = ours.exitCode === 0 && verdictOf(peerName, input, peer) === "verified";
      comparisons.push({ proof, peerName, ours, peer, isVerified });
    }
    return comparisons;
  });
}

function printTotals(kind: string, comparisons: readonly Comparison[], idleNode: number): void {
  if (comparisons.length === 0) return;
  const compare = (label: string, ours: number, peer: number, unit: string) =>
    console.log(
      `  ${label}: ${ours.toFixed(1)} and ${peer.toFixed(1)} ${unit}, ${(ours / peer).toFixed(2)} times`,
    );
  const ourPeaks = comparisons.map(({ ours }) => (ours.peakMegabytes ?? Number.NaN) - idleNode);
  const peerPeaks = comparisons.map(({ peer }) => peer.peakMegabytes ?? Number.NaN);
  const wins = comparisons.filter(({ ours, peer }) => ours.seconds < peer.seconds).length;
  const ourTime = sum(comparisons.map(({ ours }) => ours.seconds));
  const peerTime = sum(comparisons.map(({ peer }) => peer.seconds));
  const worst = Math.max(...ourPeaks.map((peak, at) => peak / peerPeaks[at]));
  const [{ peerName }] = comparisons;
  console.log(`${kind}, ${comparisons.length} proofs, qedsat and ${peerName}; qedsat is faster on ${wins}`);
  compare("total time", ourTime, peerTime, "s");
  compare("largest peak memory", Math.max(...ourPeaks), Math.max(...peerPeaks), "MB");
  console.log(`  worst ratio of peak memory: ${worst.toFixed(2)}`);
}
