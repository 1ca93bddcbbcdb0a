// `qedsat solve --all`: each model as "v" lines, and then their number if the list is complete.

import { InvalidArgumentError } from "commander";
import { toArray } from "../app/call.js";
import { modelsOfFile } from "../app/node/models-file.js";
import type { FileSettings } from "../app/node/settings.js";
import { StoppedError } from "../base/errors.js";
import { counted } from "../base/shown.js";
import { isAbort } from "../base/task.js";
import { STATUS_LINES } from "./answer-text.js";
import { parseCount } from "./flags.js";
import { valueLines } from "./model.js";
import type { SolveFlags } from "./solve.js";
import { describeSearch, elapsedSeconds, progressPrinter } from "./statistics.js";
import { stopName } from "./stop.js";
import type { Printer } from "./terminal.js";

/** A write for each model would take longer than finding it. */
const FLUSH_MILLISECONDS = 50;

export function parseMost(text: string): number {
  if (text === "Infinity") return Number.POSITIVE_INFINITY;
  if (parseCount(text) > 0) return parseCount(text);
  throw new InvalidArgumentError("Give a whole number above 0, or none for all models.");
}

export function parseVariables(text: string): Int32Array {
  const variables = new Set<number>();
  for (const part of text.split(",")) {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part.trim()) ?? [];
    if (
      !(
        Number(first) >= 1 &&
        Number(first) <= Number(last) &&
        Number(last) < 2 ** 30 &&
        Number(last) - Number(first) < 2 ** 23
      )
    )
      throw new InvalidArgumentError("Give variables and ranges of them, such as 1-20,25.");
    for (let variable = Number(first); variable <= Number(last); variable++) variables.add(variable);
  }
  return Int32Array.from(variables).sort();
}

export async function printAllModels(
  path: string,
  settings: FileSettings,
  { all: most = Number.POSITIVE_INFINITY, over, json, witness = true }: SolveFlags,
  printer: Printer,
): Promise<"sat" | "unsat" | "unknown"> {
  const { signal, conflictLimit } = settings;
  let [count, text, flushedAt] = [0, "", 0];
  let reason: string | undefined;
  /** That of the latest model, and at the end that of the whole list. */
  let verdict: { readonly certified: boolean } | undefined;
  try {
    const onProjection = ({ length }: Int32Array): void =>
      printer.comment(`the file projects its models on ${counted(length, "variable")}`);
    const options = { over, signal, conflictLimit, onProgress: progressPrinter(printer, describeSearch) };
    const models = (async function* () {
      verdict = yield* modelsOfFile(path, settings, options, onProjection);
    })();
    for await (const { model, conclusion } of models) {
      verdict = conclusion;
      if (count++ === 0 && !json) text = `${STATUS_LINES.sat}\n`;
      if (witness) text += `${json ? JSON.stringify({ model: toArray(model) }) : valueLines(model)}\n`;
      if (count === most) {
        reason = "enough models";
        break;
      }
      if (performance.now() - flushedAt < FLUSH_MILLISECONDS) continue;
      await printer.write(text);
      [text, flushedAt] = ["", performance.now()];
    }
  } catch (error) {
    if (!(error instanceof StoppedError || isAbort(error, signal))) throw error;
    reason = signal.aborted ? stopName(signal) : "conflict limit";
  } finally {
    await printer.write(text);
  }

  const status = count > 0 ? "sat" : reason ? "unknown" : "unsat";
  const certified = verdict?.certified ?? false;
  const after = `after ${elapsedSeconds().toFixed(2)} s`;
  if (json) printer.line(JSON.stringify({ status, certified, count, complete: !reason, reason }));
  else {
    if (reason)
      printer.comment(`stopped (${reason}) ${after}, with ${counted(count, "model")}; there may be more`);
    else if (certified)
      printer.comment(
        `certified: the checker accepted ${counted(count, "model")}, and a proof that there is no other, ${after}`,
      );
    else printer.comment(`listed, but not checked, ${after}`);
    if (count === 0) printer.line(STATUS_LINES[status]);
    if (!reason) printer.line(`s SOLUTIONS ${count}`);
  }
  return status;
}
