// The outside checkers: how to find and start each, and how to read its verdict. None tells it by
// exit status alone, so a verdict counts only when the line and the status both give it.

import { readFileSync, statSync } from "node:fs";
import { totalmem } from "node:os";
import type { Trait } from "../../checker/file/transcript.js";
import { type Ending, excerpt, runProgram } from "../../io/node/program.js";
import type { FormatName } from "../../proof/formats.js";

export type ToolName = "drat-trim" | "lrat-trim" | "cake_lpr" | "dsr-trim" | "lsr-check";

export interface CheckerInput {
  /** The formula must have an exact header, one clause a line and no comments. */
  readonly formulaPath: string;
  readonly proofPath: string;
  readonly hasEmptyClause: boolean;
  /** Whether the proof is known to be binary. drat-trim can guess wrong. */
  readonly isBinary: boolean;
  readonly flags: readonly string[];
}

export interface ToolVerdict {
  readonly verdict: "verified" | "not verified" | "timeout" | "crashed";
  /** The tool's own explanation, unless the proof is verified. */
  readonly detail?: string;
}

interface ToolOutput {
  /** Whether standard output has this very line. */
  said(line: string): boolean;
  readonly status: number | undefined;
  /** Whether standard error finds fault with something other than the tool's own memory. */
  readonly hasComplaint: boolean;
}

interface Tool {
  /** The formats whose binary encoding it takes, the strongest first. */
  readonly reads: readonly FormatName[];
  readonly source: string;
  /** Traits of a valid proof that it does not support. */
  readonly lacks: readonly Trait[];
  args(input: CheckerInput, program: string): string[];
  env?(input: CheckerInput): Record<string, string>;
  verdictOf(output: ToolOutput, input: CheckerInput): ToolVerdict["verdict"];
}

const SR_TOOL: Omit<Tool, "reads" | "lacks"> = {
  source: "https://github.com/ccodel/dsr-trim",
  args: (input) => [...input.flags, input.formulaPath, input.proofPath],
  verdictOf({ said, status, hasComplaint }) {
    if (said("s VERIFIED UNSAT")) return status === 0 ? "verified" : "crashed";
    // Valid steps that refute nothing get a line of their own.
    return (status === 0 && said("s VALID")) || (status === 1 && hasComplaint) ? "not verified" : "crashed";
  },
};

export const TOOLS: Record<ToolName, Tool> = {
  "drat-trim": {
    reads: ["drat"],
    source: "https://github.com/marijnheule/drat-trim",
    lacks: [],
    args: (input) => [
      input.formulaPath,
      input.proofPath,
      "-w",
      ...(input.isBinary ? ["-i"] : []),
      ...input.flags,
    ],
    verdictOf({ said, status }, { hasEmptyClause }) {
      if (said("s VERIFIED") && (status === 0 || (status === 1 && hasEmptyClause))) return "verified";
      if (said("s TIMEOUT")) return "timeout";
      return (said("s NOT VERIFIED") || said("s DERIVATION")) && status === 1 ? "not verified" : "crashed";
    },
  },
  "lrat-trim": {
    reads: ["lrat"],
    source: "https://github.com/arminbiere/lrat-trim",
    lacks: ["RAT steps", "ids out of order", "huge ids"],
    args: (input) => [...input.flags, input.formulaPath, input.proofPath],
    verdictOf({ said, status, hasComplaint }) {
      if (said("s VERIFIED")) return status === 20 ? "verified" : "crashed";
      // Without an empty clause it exits with 0, and says nothing.
      return status === 0 || (status === 1 && hasComplaint) ? "not verified" : "crashed";
    },
  },
  cake_lpr: {
    reads: ["lpr", "lrat"],
    source: "https://github.com/tanyongkiam/cake_lpr",
    lacks: ["repeated literals", "tautologies", "huge ids"],
    args: (input, program) => [...cakeFlags(input, program), input.formulaPath, input.proofPath],
    env: cakeMemory,
    verdictOf({ said, status, hasComplaint }) {
      if (status !== 0) return "crashed";
      if (said("s VERIFIED UNSAT")) return "verified";
      return hasComplaint ? "not verified" : "crashed";
    },
  },
  "dsr-trim": { ...SR_TOOL, reads: ["dsr", "dpr"], lacks: [] },
  "lsr-check": { ...SR_TOOL, reads: ["lsr"], lacks: ["tautologies", "ids out of order", "huge ids"] },
};

export const TOOL_NAMES = Object.keys(TOOLS) as ToolName[];

/** cake_lpr cannot grow its heap, and by default reserves 8 GB however small the files are. */
function cakeMemory({ formulaPath, proofPath }: CheckerInput): Record<string, string> {
  const megabytes = (bytes: number): number => Math.ceil(bytes / 2 ** 20);
  const bytes = statSync(formulaPath).size + statSync(proofPath).size;
  const heap = Math.min(128 + megabytes(100 * bytes), megabytes(totalmem() / 4));
  const { CML_HEAP_SIZE, CML_STACK_SIZE } = process.env;
  return {
    CML_HEAP_SIZE: CML_HEAP_SIZE ?? String(heap),
    CML_STACK_SIZE: CML_STACK_SIZE ?? String(Math.ceil(heap / 4)),
  };
}

/** Newer builds take the sizes as flags only. Older ones would take a flag for a file, so the program's text decides. */
function cakeFlags(input: CheckerInput, program: string): string[] {
  try {
    if (!readFileSync(program).includes("--CML_HEAP_SIZE")) return [];
  } catch {
    // A program may be executable without being readable.
    return [];
  }
  return Object.entries(cakeMemory(input)).map(([name, megabytes]) => `--${name}=${megabytes}`);
}

export function verdictOf(
  name: ToolName,
  input: CheckerInput,
  { stdout, stderr, exitCode }: Pick<Ending, "stdout" | "stderr" | "exitCode">,
): ToolVerdict["verdict"] {
  // drat-trim starts its lines with a carriage return.
  const lines = stdout.split(/[\r\n]+/);
  const hasComplaint = stderr.trim() !== "" && !stderr.includes("out-of-memory");
  return TOOLS[name].verdictOf(
    { said: (line) => lines.includes(line), status: exitCode, hasComplaint },
    input,
  );
}

export async function runTool(
  name: ToolName,
  program: string,
  input: CheckerInput,
  timeoutSeconds: number,
  signal: AbortSignal,
): Promise<ToolVerdict> {
  const tool = TOOLS[name];
  const words = [program, ...tool.args(input, program)];
  const ending = await runProgram({ words, timeoutSeconds, env: tool.env?.(input) ?? {} }, "", signal);
  const { stdout, stderr, fault, summary } = ending;
  signal.throwIfAborted();
  if (fault) return { verdict: fault.kind === "hang" ? "timeout" : "crashed", detail: fault.detail };
  const verdict = verdictOf(name, input, ending);
  if (verdict === "verified") return { verdict };
  if (verdict === "crashed") return { verdict, detail: `no verdict; ${summary}` };
  const reason = stderr.trim() || /^c (ERROR|.*failed).*/m.exec(stdout)?.[0];
  return reason ? { verdict, detail: excerpt(reason.split("\n")[0]) } : { verdict };
}
