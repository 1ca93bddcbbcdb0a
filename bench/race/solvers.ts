// The solvers that race: how to start each, with its default search, and how to read what it claims.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import * as z from "zod";
import type { Status } from "../common/corpus.js";
import { onPath } from "../common/outside-checkers.js";
import { projectPath, QEDSAT } from "../common/paths.js";

export interface Claim {
  readonly status: Status | "unknown";
  readonly model?: readonly number[] | undefined;
  /** Why the answer does not count even if it is right. */
  readonly flaw?: { readonly outcome: "uncertified" | "wrong engine" | "crash"; readonly reason: string };
  readonly statistics?: unknown;
}

export interface Solver {
  readonly name: string;
  isInstalled(): boolean;
  /** Seed 0 is the solver's default. A solver that takes no seed ignores it. */
  command(formulaPath: string, resultPath: string, seed?: number): string[];
  /** Throws if the output cannot be read. */
  readClaim(stdout: string, resultPath: string): Claim;
}

const QedsatAnswer = z.object({
  status: z.enum(["sat", "unsat", "unknown"]),
  certified: z.boolean(),
  engine: z.string(),
  model: z.array(z.int()).optional(),
  statistics: z.unknown(),
});

const seedFlag = (seed = 0) => (seed === 0 ? [] : [`--seed=${seed}`]);

export function qedsat(name: string, flags: readonly string[] = [], build = QEDSAT): Solver {
  return {
    name,
    isInstalled: () => true,
    command(formulaPath, _resultPath, seed) {
      return [process.execPath, build, "--json", ...seedFlag(seed), ...flags, formulaPath];
    },
    readClaim(stdout) {
      const { certified, engine, ...claim } = QedsatAnswer.parse(JSON.parse(stdout));
      if (!certified && !flags.includes("--no-check"))
        return { ...claim, flaw: { outcome: "uncertified", reason: "the answer was not checked" } };
      if (engine !== "wasm")
        return { ...claim, flaw: { outcome: "wrong engine", reason: `${engine} answered, not WebAssembly` } };
      return claim;
    },
  };
}

const literalsOf = (text: string) => (text.match(/-?[1-9]\d*/g) ?? []).map(Number);

/** MiniSat writes its status and its model to a file, one line each. */
const minisat: Solver = {
  name: "minisat",
  isInstalled: () => onPath("minisat"),
  command: (formulaPath, resultPath) => ["minisat", "-verb=0", formulaPath, resultPath],
  readClaim(_stdout, resultPath) {
    const [status, model] = readFileSync(resultPath, "utf8").split("\n");
    if (status === "SAT") return { status: "sat", model: literalsOf(model) };
    return { status: status === "UNSAT" ? "unsat" : "unknown" };
  },
};

/** Reads the `s` and `v` lines of the SAT Competition. */
function readCompetitionLines(stdout: string): Claim {
  const lines = stdout.split("\n");
  if (lines.includes("s SATISFIABLE"))
    return { status: "sat", model: lines.filter((line) => line.startsWith("v ")).flatMap(literalsOf) };
  return { status: lines.includes("s UNSATISFIABLE") ? "unsat" : "unknown" };
}

function competitionSolver(name: string): Solver {
  return {
    name,
    isInstalled: () => onPath(name),
    command: (formulaPath, _resultPath, seed) => [name, "-q", ...seedFlag(seed), formulaPath],
    readClaim: readCompetitionLines,
  };
}

const logicSolver: Solver = {
  name: "logic-solver",
  isInstalled() {
    try {
      return Boolean(createRequire(import.meta.url).resolve("logic-solver"));
    } catch {
      return false;
    }
  },
  command: (formulaPath) => [process.execPath, projectPath("bench/race/logic-solver-main.js"), formulaPath],
  readClaim: readCompetitionLines,
};

export const CADICAL = competitionSolver("cadical");
export const KISSAT = competitionSolver("kissat");

export const SOLVERS: readonly Solver[] = [
  qedsat("qedsat"),
  qedsat("qedsat-no-check", ["--no-check"]),
  minisat,
  CADICAL,
  KISSAT,
  logicSolver,
];
