// Times our checker and its peer on each proof in turn, one process at a time.

import { join } from "node:path";
import { writeNormalizedCopy } from "../test/support/outside-checkers.js";
import { QEDSAT } from "../test/support/paths.js";
import { TOOLS } from "../tools/crosscheck/tools.js";
import type { StoredProof } from "./check.js";
import { withUnpacked } from "./corpus.js";
import { rowFormatter } from "./table.js";
import { runTimed, type TimedRun } from "./timed-run.js";

const PEERS = { drat: "drat-trim", lrat: "lrat-trim" } as const;
/** On a smaller LRAT proof, the race is mostly between the two start-ups. */
const LARGE_MEGABYTES = 50;

interface Heat {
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
  const heats: Heat[] = [];
  for (const proof of proofs) {
    const heat = await runHeat(proof, limit);
    const runs = [heat.ours, heat.peer];
    const times = runs.map(({ seconds }) => seconds.toFixed(2));
    const peaks = runs.map(({ peakMegabytes }) => peakMegabytes?.toFixed(0) ?? "-");
    console.log(formatRow([proof.name, proof.megabytes.toFixed(1), ...times, ...peaks]));
    if (!heat.isVerified) console.log("  NOT VERIFIED by both");
    heats.push(heat);
  }

  const idleNode = (await runTimed([process.execPath, "-e", "0"], limit)).peakMegabytes ?? 0;
  const verified = heats.filter(({ isVerified }) => isVerified);
  const isLargeLrat = ({ proof }: Heat) => proof.format === "lrat" && proof.megabytes > LARGE_MEGABYTES;
  console.log(`\nNode's own memory, which the totals leave out: ${idleNode.toFixed(0)} MB.`);
  const drat = verified.filter(({ proof }) => proof.format === "drat");
  printTotals("DRAT", drat, idleNode);
  printTotals(`LRAT over ${LARGE_MEGABYTES} MB`, verified.filter(isLargeLrat), idleNode);
  return heats.length - verified.length;
}

function runHeat(proof: StoredProof, limit: number): Promise<Heat> {
  return withUnpacked(proof.formula, async (plainPath, scratch) => {
    const formulaPath = join(scratch, "normalized.cnf");
    await writeNormalizedCopy(plainPath, formulaPath);
    const name = PEERS[proof.format];
    const job = { formulaPath, proofPath: proof.path, hasEmptyClause: false, isBinary: false, flags: [] };
    const ours = await runTimed([process.execPath, QEDSAT, "check", formulaPath, proof.path], limit);
    const peer = await runTimed([name, ...TOOLS[name].args(job)], limit);
    const said = (line: string) => peer.stdout.split(/[\r\n]+/).includes(line);
    const isVerified =
      ours.exitCode === 0 &&
      TOOLS[name].verdictOf({ said, status: peer.exitCode, hasComplaint: false }, job) === "verified";
    return { proof, ours, peer, isVerified };
  });
}

function printTotals(kind: string, heats: readonly Heat[], idleNode: number): void {
  if (heats.length === 0) return;
  const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
  const compare = (label: string, ours: number, peer: number, unit: string) =>
    console.log(
      `  ${label}: ${ours.toFixed(1)} and ${peer.toFixed(1)} ${unit}, ${(ours / peer).toFixed(2)} times`,
    );
  const ourPeaks = heats.map(({ ours }) => (ours.peakMegabytes ?? Number.NaN) - idleNode);
  const peerPeaks = heats.map(({ peer }) => peer.peakMegabytes ?? Number.NaN);
  const wins = heats.filter(({ ours, peer }) => ours.seconds < peer.seconds).length;
  console.log(
    `${kind}, ${heats.length} proofs, qedsat and ${PEERS[heats[0].proof.format]}; qedsat is faster on ${wins}`,
  );
  compare(
    "total time",
    sum(heats.map(({ ours }) => ours.seconds)),
    sum(heats.map(({ peer }) => peer.seconds)),
    "s",
  );
  compare("largest peak memory", Math.max(...ourPeaks), Math.max(...peerPeaks), "MB");
  console.log(
    `  worst ratio of peak memory: ${Math.max(...ourPeaks.map((peak, at) => peak / peerPeaks[at])).toFixed(2)}`,
  );
}
