// `qedsat explain`

import type { Command } from "commander";
import { AuditFailure, UserError } from "../api/node/command.js";
import type { Assessment, Explanation, Stage, TrailCase } from "../tools/explain/index.js";
import { exitWith } from "./failure.js";
import { subcommand } from "./flags.js";
import { Printer, printDiagnostic } from "./terminal.js";

type Explainer = typeof import("../tools/explain/index.js");

const EXIT_STATUS = { failed: 1, refused: 3 };

const TITLES: Record<Stage, string> = {
  local: "local minimization",
  recursive: "recursive minimization",
  shrink: "all-UIP shrinking",
  minAllUip: "min-alluip",
};

interface Flags {
  readonly json?: true;
  readonly svg?: string;
}

export function explainCommand(): Command {
  return subcommand("explain", EXIT_STATUS.failed)
    .summary("show what minimization and shrinking make of a trail")
    .description("Show the clause that each method makes of a trail, and why each literal stays or goes.")
    .argument("<trail>", 'a JSON trail file, or an array of trails; "-" is standard input')
    .option("--json", "print the clauses as JSON")
    .option("--svg <file>", "also draw the implication graph")
    .addHelpText(
      "after",
      `
A trail file:
  { "trail": [{ "literal": 1 }, { "literal": 2, "reason": [2, -1] }, { "literal": 3 }],
    "clause": [-1, -2, -3] }

Exit status: 0 explained, 1 bad input, usage or I/O.`,
    )
    .action((path: string, flags: Flags) =>
      exitWith(explainFile(path, flags), (error) =>
        error instanceof AuditFailure ? EXIT_STATUS.refused : EXIT_STATUS.failed,
      ),
    );
}

async function explainFile(path: string, { json, svg }: Flags): Promise<void> {
  const api = await import("../tools/explain/index.js");
  if (json && svg === "-") throw new UserError("--json and --svg - cannot share standard output");
  const read = await api.readTrailFile(path, (text) => printDiagnostic("warning", text));
  const cases = [read].flat();
  const explanations = cases.map(api.explain);
  const printer = new Printer(process.stdout, false, EXIT_STATUS.failed);
  if (svg !== undefined) {
    if (cases.length !== 1) throw new UserError(`--svg draws one trail, and the file has ${cases.length}`);
    const picture = await api.drawSvg(cases[0], explanations[0]);
    if (svg === "-") return printer.line(picture.trimEnd());
    await api.savePicture(svg, picture, path);
  }
  if (json) return printer.line(JSON.stringify(Array.isArray(read) ? explanations : explanations[0]));
  const texts = cases.map((trailCase, index) => {
    const heading = Array.isArray(read) ? `trail ${index + 1}\n\n` : "";
    return heading + narrate(api, trailCase, explanations[index]);
  });
  printer.line(texts.join("\n\n"));
}

function narrate(api: Explainer, trailCase: TrailCase, explanation: Explanation): string {
  const trail = new api.Trail(trailCase.trail);
  const paragraphs = api.STAGES.map((stage) => {
    const fates = api.fatesIn(stage, trail, explanation);
    const width = fates.reduce((widest, { literal }) => Math.max(widest, String(literal).length), 0);
    const rows = fates.map(
      ({ literal, outcome, why }) => `  ${String(literal).padStart(width)} ${outcome.padEnd(7)}  ${why}`,
    );
    return [`${TITLES[stage]}: ${api.showClause(explanation[stage])}`, ...rows].join("\n");
  });
  if (trailCase.learned && explanation.learned) {
    paragraphs.push(`learned: ${api.showClause(trailCase.learned)}\n  ${verdictOn(explanation.learned)}`);
  }
  return [`deduced: ${api.showClause(explanation.deduced)}`, ...paragraphs].join("\n\n");
}

function verdictOn({ sound, conflicting, redundant }: Assessment): string {
  return [
    sound
      ? "sound: it follows from the reasons and the given clause"
      : "unsound: it does not follow from the reasons and the given clause",
    ...(conflicting ? [] : ["not conflicting: the trail does not make it false"]),
    redundant.length > 0
      ? `incomplete: still redundant: ${redundant.join(" ")}`
      : "no redundant literal is left",
  ].join("\n  ");
}
