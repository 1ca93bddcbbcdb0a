// Times our checker and its peer on each proof in turn, one process at a time.

import { join } from "node:path";
import { TOOLS } from "../../tools/crosscheck/tools.js";
import { withUnpacked } from "../common/corpus.js";
import { sum } from "../common/figures.js";
import { checkerJob, verdictOf, writeNormalizedCopy } from "../common/outside-checkers.js";
import { QEDSAT } from "../common/paths.js";
import { rowFormatter } from "../common/table.js";
import { runTimed, type TimedRun } from "../common/timed-run.js";
import type { StoredProof } from "./check.js";

const PEERS = { drat: "drat-trim", lrat: "lrat-trim" } as const;
/** On a smaller LRAT proof, the race is mostly between the two start-ups. */
const LARGE_MEGABYTES = 50;

interface Comparison {
  readonly proof: StoredProof;
  readonly ours: TimedRun;
  readonly peer: TimedRun;
  readonly isVerified: boolean;
}

/** Returns the number of proofs that one of the two did not verify. */
export async function raceCheckers(proofs: readonly StoredProof[], limit: number): Promise<number> {
  const header = ["proof", "size, MB", "qedsat, s", "peer, s", "qedsat, MB", "peer, MB"];
  const formatRow = rowFormatter([header, ...proofs.map(({ name }) => [name])]);
  console.log(formatRow(header));
  const comparisons: Comparison[] = [];
  for (const proof of proofs) {
    const comparison = await compareOn(proof, limit);
    const runs = [comparison.ours, comparison.peer];
    const times = runs.map(({ seconds }) => seconds.toFixed(2));
    const peaks = runs.map(({ peakMegabytes }) => peakMegabytes?.toFixed(0) ?? "-");
    console.log(formatRow([proof.name, proof.megabytes.toFixed(1), ...times, ...peaks]));
    if (!comparison.isVerified) console.log("  NOT VERIFIED by both");
    comparisons.push(comparison);
  }

  const idleNode = (await runTimed([process.execPath, "-e", "0"], limit)).peakMegabytes ?? 0;
  const verified = comparisons.filter(({ isVerified }) => isVerified);
  const isLargeLrat = ({ proof }: Comparison) => proof.format === "lrat" && proof.megabytes > LARGE_MEGABYTES;
  console.log(`\nNode's own memory, which the totals leave out: ${idleNode.toFixed(0)} MB.`);
  const drat = verified.filter(({ proof }) => proof.format === "drat");
  printTotals("DRAT", drat, idleNode);
  printTotals(`LRAT over ${LARGE_MEGABYTES} MB`, verified.filter(isLargeLrat), idleNode);
  return comparisons.length - verified.length;
}

function compareOn(proof: StoredProof, limit: number): Promise<Comparison> {
  return withUnpacked(proof.formula, async (plainPath, scratch) => {
    const formulaPath = await writeNormalizedCopy(plainPath, join(scratch, "normalized.cnf"));
    const name = PEERS[proof.format];
    const job = await checkerJob(name, formulaPath, proof.path);
    const ours = await runTimed([process.execPath, QEDSAT, "check", formulaPath, proof.path], limit);
    const peer = await runTimed([name, ...TOOLS[name].args(job, name)], limit);
    const isVerified = ours.exitCode === 0 && verdictOf(name, job, peer) === "verified";
    return { proof, ours, peer, isVerified };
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
  const peerName = PEERS[comparisons[0].proof.format];
  console.log(`${kind}, ${comparisons.length} proofs, qedsat and ${peerName}; qedsat is faster on ${wins}`);
  compare("total time", ourTime, peerTime, "s");
  compare("largest peak memory", Math.max(...ourPeaks), Math.max(...peerPeaks), "MB");
  console.log(`  worst ratio of peak memory: ${worst.toFixed(2)}`);
}
