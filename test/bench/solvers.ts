// The solvers that race: how to start each, with its default search, and how to read what it claims.

import { readFileSync } from "node:fs";
import * as z from "zod";
import { onPath } from "../support/outside-checkers.js";
import { QEDSAT } from "../support/paths.js";
import type { Status } from "./corpus.js";

export interface Claim {
  readonly status: Status | "unknown";
  readonly model?: readonly number[] | undefined;
  /** Why the answer does not count even if it is right. */
  readonly flaw?: { readonly outcome: "uncertified" | "wrong engine"; readonly reason: string };
  readonly statistics?: unknown;
}

export interface Solver {
  readonly name: string;
  isInstalled(): boolean;
  command(formulaPath: string, resultPath: string): string[];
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

export function qedsat(name: string, flags: readonly string[] = []): Solver {
  return {
    name,
    isInstalled: () => true,
    command: (formulaPath) => [process.execPath, QEDSAT, "--json", ...flags, formulaPath],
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

/** A solver that prints the `s` and `v` lines of the SAT Competition. */
function competitionSolver(name: string): Solver {
  return {
    name,
    isInstalled: () => onPath(name),
    command: (formulaPath) => [name, "-q", formulaPath],
    readClaim(stdout) {
      const lines = stdout.split("\n");
      if (lines.includes("s SATISFIABLE"))
        return { status: "sat", model: lines.filter((line) => line.startsWith("v ")).flatMap(literalsOf) };
      return { status: lines.includes("s UNSATISFIABLE") ? "unsat" : "unknown" };
    },
  };
}

export const SOLVERS: readonly Solver[] = [
  qedsat("qedsat"),
  qedsat("qedsat-no-check", ["--no-check"]),
  minisat,
  competitionSolver("cadical"),
  competitionSolver("kissat"),
];
