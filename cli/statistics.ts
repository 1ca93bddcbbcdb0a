// The comment lines that tell how a search is going and how it went.

import type { Statistics } from "../app/types.js";
import { counted } from "../base/shown.js";
import type { CubeProgress } from "../parallel/settings.js";
import type { Printer } from "./terminal.js";

const FIRST_PROGRESS_SECONDS = 1;
const MAX_PROGRESS_GAP_SECONDS = 10;

export const elapsedSeconds = (): number => performance.now() / 1000;

/** Returns a listener that prints the progress after 1, 2, 4 and 8 seconds, and then about every ten. */
export function progressPrinter<Progress>(
  printer: Printer,
  describe: (progress: Progress) => string,
): (progress: Progress) => void {
  let dueAt = FIRST_PROGRESS_SECONDS;
  return (progress) => {
    const seconds = elapsedSeconds();
    if (seconds < dueAt) return;
    dueAt = seconds + Math.min(seconds, MAX_PROGRESS_GAP_SECONDS);
    printer.comment(`${seconds.toFixed(0).padStart(5)} s: ${describe(progress)}`);
  };
}

export function describeSearch(statistics: Statistics): string {
  const { conflicts, restarts, learnedLiterals, vivifiedClauses } = statistics;
  const meanSize = (learnedLiterals / Math.max(conflicts, 1)).toFixed(1);
  return `${conflicts} conflicts, ${restarts} restarts, ${meanSize} literals a clause, ${vivifiedClauses} vivified`;
}

function describeDuration(seconds: number): string {
  if (seconds < 120) return `${Math.ceil(seconds)} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86_400)} days`;
}

export function describeCubes(progress: CubeProgress): string {
  const {
    open,
    closed,
    share,
    workers,
    sharing,
    given,
    estimatedSecondsLeft,
    lemmas,
    proofBytes,
    checkingLag,
  } = progress;
  // Rounded down, so that it never says 100% too soon.
  const percent = (Math.floor(1000 * share) / 10).toFixed(1);
  const workerCount = workers === 0 ? "waiting for a worker" : counted(workers, "worker");
  return [
    given
      ? `${given.done} of ${counted(given.total, "given cube")} done`
      : `${counted(open, "cube")} open, ${closed} closed, ${percent}% of the search space done`,
    sharing > 0 ? `${workerCount} sharing clauses` : workerCount,
    proofBytes > 0 ? `${(proofBytes / 1e6).toFixed(1)} MB of proof` : counted(lemmas, "lemma"),
    `checking ${checkingLag.toFixed(1)} s behind`,
    ...(estimatedSecondsLeft === undefined
      ? []
      : [`an estimated ${describeDuration(estimatedSecondsLeft)} left`]),
  ].join(", ");
}

/** Each counter is printed under the name that is its key in `--json`. */
export function statisticsLines(statistics: Statistics): string {
  const rows = Object.entries(statistics).flatMap(([name, value]): [string, number][] =>
    typeof value === "number"
      ? [[name, value]]
      : Object.entries(value).map(([key, count]) => [`${name}.${key}`, count]),
  );
  return rows
    .map(
      ([name, value]) =>
        `c ${name.padEnd(32)}${value.toFixed(Number.isInteger(value) ? 0 : 4).padStart(14)}\n`,
    )
    .join("");
}
