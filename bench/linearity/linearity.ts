// Holds time and memory to the size of the job. Each job runs at a size and at ten times that size, and each oversized
// input runs to its refusal.

import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import type { BenchOptions } from "../common/options.js";
import { formatMemory, rowFormatter } from "../common/table.js";
import { runTimed } from "../common/timed-run.js";
import type { SizedJob } from "./jobs.js";
import { JOBS } from "./jobs.js";
import { OVERSIZED_INPUTS } from "./oversized.js";
import { faultOfGrowth, faultOfRefusal, REFUSAL_SECONDS, SIZE_FACTOR } from "./targets.js";

const runJob = (job: SizedJob, size: number, limit: number) =>
  withTemporaryFolder(async (folder) =>
    runTimed([process.execPath, ...(await job.prepare(size, folder))], limit),
  );

/** Prints the header, and returns a printer of rows. A row with a fault fails the benchmark. */
function table(header: string[]): (row: string[], fault: string | undefined) => void {
  const formatRow = rowFormatter([header, ...[...JOBS, ...OVERSIZED_INPUTS].map(({ name }) => [name])]);
  console.log(formatRow(header));
  return (row, fault) => {
    console.log(`${formatRow(row)}  ${fault ? `FAILED: ${fault}` : "ok"}`);
    if (fault) process.exitCode = 1;
  };
}

export async function linearity({ limit, filter = "" }: BenchOptions): Promise<void> {
  const isWanted = ({ name }: { readonly name: string }): boolean => name.includes(filter);
  if (![...JOBS, ...OVERSIZED_INPUTS].some(isWanted)) throw new Error(`no name contains "${filter}"`);

  const printJob = table(["job", "base size", "seconds", `at ${SIZE_FACTOR} times`, "ratio"]);
  for (const job of JOBS.filter(isWanted)) {
    const small = await runJob(job, job.size, limit);
    const large = await runJob(job, SIZE_FACTOR * job.size, limit);
    const times = [small, large].map(({ seconds }) => seconds.toFixed(2));
    const ratio = (large.seconds / small.seconds).toFixed(1);
    printJob([job.name, `${job.size}`, ...times, ratio], faultOfGrowth(small, large, job.answer));
  }

  console.log();
  const printInput = table(["oversized input", "seconds", "peak memory"]);
  for (const input of OVERSIZED_INPUTS.filter(isWanted)) {
    // A run that has missed its target is stopped soon, since it may be filling the memory.
    const run = await withTemporaryFolder((folder) =>
      runTimed([process.execPath, ...input.prepare(folder)], Math.min(limit, 2 * REFUSAL_SECONDS)),
    );
    printInput([input.name, run.seconds.toFixed(2), formatMemory(run.peakMegabytes)], faultOfRefusal(run));
  }
}
