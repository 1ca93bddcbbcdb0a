// `qedsat explain`

import type { Command } from "commander";
import { Option } from "commander";
import { UserError } from "../base/errors.js";
import { printable } from "../base/printable.js";
import { isStandardOutput } from "../io/node/output-path.js";
import { checkOutputs, writeOutputs } from "../io/node/outputs.js";
import type { Logged, TrailCase } from "../tools/explain/index.js";
import { exitWith } from "./failure.js";
import { subcommand } from "./flags.js";
import { printDiagnostic, printerFor, printNote, printWarning } from "./terminal.js";

type Explainer = typeof import("../tools/explain/index.js");

const EXIT_STATUS = { explained: 0, failed: 1, refused: 3 };
/** A misplaced hook spoils thousands of lines, whose errors would bury a summary's failures. */
const MAX_REPORTED_INVALID = 20;
const UNFINISHED = "unfinished: the solver returned before it had logged a clause to judge";

interface ExplainFlags {
  readonly json?: true;
  readonly summary?: true;
  readonly svg?: string;
  readonly reduced?: string;
}

type Cases = AsyncIterable<Logged> | readonly Logged[];

/** Where the verdicts go. */
interface Sink {
  readonly isJson: boolean;
  write(text: string): Promise<void>;
  onUnsound(cutDown: TrailCase): void;
}

export function explainCommand(): Command {
  return subcommand("explain", EXIT_STATUS.failed)
    .summary("show what minimization and shrinking make of a trail, or judge a solver's log")
    .description("Show the clause that each method makes of a trail, and why each literal stays or goes.")
    .argument(
      "<trails>",
      'a JSON file: one trail, an array of them, or one on each line; "-" is standard input',
    )
    .option("--summary", "print only counts and failures, and exit with 1 if a clause is unsound")
    .option("--json", "print the clauses as JSON")
    .addOption(new Option("--svg <file>", "also draw the implication graph").conflicts("summary"))
    .option("--reduced <file>", "write the first unsound trail here, cut down to the entries that show it")
    .addHelpText(
      "after",
      `
A trail, and a vivified clause:
  { "trail": [{ "literal": 1 }, { "literal": 2, "reason": [2, -1] }], "clause": [-1, -2], "learned": [-1] }
  { "clauses": [[1, -2]], "clause": [1, 2, 3], "vivified": [1, 3] }

Exit status: 0 explained, 1 bad input, usage or I/O, nothing to judge, or with --summary a clause that fails.`,
    )
    .action((path: string, flags: ExplainFlags) => exitWith(explainFile(path, flags), EXIT_STATUS));
}

const save = (path: string, text: string): Promise<void> =>
  writeOutputs([{ path, chunks: [Buffer.from(text)] }], undefined);

async function explainFile(path: string, flags: ExplainFlags): Promise<number> {
  const api = await import("../tools/explain/index.js");
  const { json, svg, reduced } = flags;
  if (json && svg === "-") throw new UserError("--json and --svg - cannot share standard output");
  if (reduced !== undefined && isStandardOutput(reduced)) throw new UserError("--reduced must name a file");
  const outputs = [
    ...(svg === undefined ? [] : [{ path: svg, kind: "picture" } as const]),
    ...(reduced === undefined ? [] : [{ path: reduced, kind: "reduced trail" } as const]),
  ];
  await checkOutputs(outputs, [path]);
  const printer = printerFor({}, EXIT_STATUS.failed);
  let cases: Cases = api.readCases(path, printWarning, flags.summary);
  if (svg !== undefined) {
    const only = await onlyTrailOf(cases);
    const picture = await api.drawSvg(only.given, api.explain(only.given));
    if (svg === "-") await printer.write(picture);
    else await save(svg, picture);
    cases = [only];
  }
  let firstUnsound: TrailCase | undefined;
  const sink: Sink = {
    isJson: Boolean(json),
    write: svg === "-" ? async () => {} : (text) => printer.write(text),
    onUnsound(cutDown) {
      firstUnsound ??= cutDown;
    },
  };
  const isClean = await (flags.summary
    ? summarize(api, cases, api.inputName(path), sink)
    : explainEach(api, cases, sink));
  if (reduced !== undefined) {
    if (firstUnsound) await save(reduced, `${JSON.stringify(firstUnsound)}\n`);
    else printNote(`no learned clause is unsound, so ${reduced} was not written`);
  }
  return isClean ? EXIT_STATUS.explained : EXIT_STATUS.failed;
}

async function onlyTrailOf(cases: Cases): Promise<Logged & { kind: "trail" }> {
  let [count, last]: [number, Logged?] = [0];
  for await (const logged of cases) [count, last] = [count + 1, logged];
  if (count !== 1) {
    const hint = count > 1 ? "; --summary --reduced FILE picks out the first unsound one" : "";
    throw new UserError(`--svg draws one trail, and the file has ${count}${hint}`);
  }
  if (last?.kind === "trail") return last;
  if (last?.kind === "unfinished") throw new UserError(`${last.place}: ${UNFINISHED}`);
  throw new UserError(last?.kind === "invalid" ? last.message : "--svg draws a trail, not a vivification");
}

/** Returns whether all cases were valid. */
async function explainEach(
  api: Explainer,
  cases: Cases,
  { isJson, write, onUnsound }: Sink,
): Promise<boolean> {
  function show(logged: Logged): string {
    if (logged.kind === "invalid") {
      printDiagnostic("error", logged.message);
      return isJson ? JSON.stringify({ error: logged.message }) : "invalid";
    }
    if (logged.kind === "unfinished") return isJson ? JSON.stringify({ unfinished: true }) : UNFINISHED;
    if (logged.kind === "vivification") {
      const vivified = api.judgeVivification(logged.given);
      return isJson ? JSON.stringify({ vivified }) : api.describeVivification(logged.given, vivified);
    }
    const explanation = api.explain(logged.given);
    if (explanation.learned?.sound === false) onUnsound(explanation.learned.reduced);
    return isJson ? JSON.stringify(explanation) : api.narrate(logged.given, explanation);
  }

  let [count, isValid, layout]: [number, boolean, Logged["layout"]] = [0, true, "array"];
  for await (const logged of cases) {
    const isFirst = count++ === 0;
    isValid &&= logged.kind !== "invalid";
    layout = logged.layout;
    if (isJson && layout === "array") await write(`${isFirst ? "[" : ","}${show(logged)}`);
    else if (isJson || layout === "single") await write(`${show(logged)}\n`);
    else await write(`${isFirst ? "" : "\n"}trail ${count}\n\n${show(logged)}\n`);
  }
  if (isJson && layout === "array") await write("]\n");
  return isValid;
}

function reportInvalid(message: string, earlier: number): void {
  if (earlier < MAX_REPORTED_INVALID) printDiagnostic("error", message);
  else if (earlier === MAX_REPORTED_INVALID) printNote("further invalid cases are only counted");
}

/** Returns whether all cases were valid and sound. */
async function summarize(
  api: Explainer,
  cases: Cases,
  name: string,
  { isJson, write, onUnsound }: Sink,
): Promise<boolean> {
  const summary = new api.Summary();
  for await (const logged of cases) {
    if (logged.kind === "invalid") reportInvalid(logged.message, summary.counts.invalid);
    const failure = summary.add(logged);
    if (!failure) continue;
    const { place, lines, verdict, reduced } = failure;
    if (reduced) onUnsound(reduced);
    await write(
      isJson ? `${JSON.stringify({ place, ...verdict })}\n` : `${printable(place)}: ${lines.join("\n  ")}\n`,
    );
  }
  await write(`${isJson ? JSON.stringify(summary.counts) : summary.describe()}\n`);
  if (summary.isClean && summary.counts.sound === 0)
    throw new UserError(
      `${name}: no case has a "learned" or "vivified" clause, so there is nothing to judge`,
    );
  return summary.isClean;
}
