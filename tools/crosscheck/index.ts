// What the `crosscheck` command is built on. It is loaded only for that command, since execa is slow to load.

import { join } from "node:path";
import which from "which";
import { fileSettings } from "../../app/node/settings.js";
import { answerFormula } from "../../app/node/solve-file.js";
import { Deadline } from "../../base/deadline.js";
import { UserError } from "../../base/errors.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import type { CompareSettings, Row } from "./compare.js";
import { Comparison } from "./compare.js";
import type { ToolName } from "./tools.js";
import { TOOL_NAMES, TOOLS } from "./tools.js";

export interface Crosscheck {
  /** With "agree" all verify the proof, and with "refused" none does. "sat" has a checked model, and so no proof. */
  readonly status: "agree" | "refused" | "disagree" | "crashed" | "incomplete" | "sat";
  readonly checkers: readonly Row[];
}

export function findCheckers(named: Record<ToolName, string | undefined>): CompareSettings["programs"] {
  const programs: CompareSettings["programs"] = {};
  for (const name of TOOL_NAMES) {
    const program = which.sync(named[name] ?? name, { nothrow: true });
    if (program !== null) programs[name] = program;
    else if (named[name] !== undefined)
      throw new UserError(`cannot run ${named[name]} as ${name}: no such program`);
  }
  return programs;
}

/** Without a proof, it solves the formula first. */
export function crosscheck(
  formula: SealedFormula,
  proofPath: string | undefined,
  settings: CompareSettings,
): Promise<Crosscheck> {
  return withTemporaryFolder(async (folder) => {
    const path = proofPath ?? join(folder, "solved.lrat");
    if (proofPath === undefined && (await isSatisfiable(formula, path, settings)))
      return { status: "sat", checkers: [] };
    if (Object.keys(settings.programs).length === 0) {
      const sources = TOOL_NAMES.map((name) => `${name} from ${TOOLS[name].source}`).join(", or ");
      throw new UserError(`no outside checker is on PATH: get ${sources}`);
    }
    const checkers: Row[] = [];
    const onRow = (row: Row): void => {
      checkers.push(row);
      settings.onRow(row);
    };
    const format =
      proofPath === undefined ? ({ format: "lrat", encoding: "binary" } as const) : settings.format;
    await new Comparison(formula, folder, { ...settings, format, onRow }).run(path);
    return { status: statusOf(checkers), checkers };
  });
}

async function isSatisfiable(
  formula: SealedFormula,
  path: string,
  settings: CompareSettings,
): Promise<boolean> {
  const deadline = new Deadline(settings.timeLimit, settings.signal);
  const solving = fileSettings({ proofPath: path }, deadline.signal);
  const { status } = await answerFormula(formula, solving).finally(() => deadline.release());
  settings.signal.throwIfAborted();
  if (status === "unknown") throw new UserError("the time limit passed before the formula was solved");
  return status === "sat";
}

function statusOf(rows: readonly Row[]): Crosscheck["status"] {
  if (rows.some(({ agrees }) => agrees === false)) return "disagree";
  if (rows.some(({ verdict }) => verdict === "crashed")) return "crashed";
  const isComplete = rows.some(({ agrees }) => agrees) && rows.every(({ verdict }) => verdict !== "timeout");
  if (!isComplete) return "incomplete";
  return rows.some(({ verdict }) => verdict === "verified") ? "agree" : "refused";
}
