// Small archives that unpack to far more than any job holds. Each should be refused soon, and in little memory.

import { gzipSync } from "node:zlib";
import { QEDSAT } from "../common/paths.js";
import { written } from "./jobs.js";

interface OversizedInput {
  readonly name: string;
  /** Writes the input into the folder, and returns Node's arguments. */
  prepare(folder: string): string[];
}

const MEMBER_BYTES = 1 << 24;
/** That makes 480 MiB of text in about 0.5 MB. A longer line would not even fit a string. */
const MEMBERS = 30;

/** A gzip file may have many members, so one is packed and then repeated. */
function archive(folder: string, name: string, opening: string, repeated: string): string {
  const member = gzipSync(repeated.repeat(MEMBER_BYTES / repeated.length));
  const members = Array.from({ length: MEMBERS }, () => member);
  return written(folder, name, Buffer.concat([gzipSync(opening), ...members]));
}

/** `command` comes before the formula, and `flags` between it and the archive. */
const besideFormula =
  (command: string, flags: readonly string[]) =>
  (name: string, opening: string, repeated: string): OversizedInput => ({
    name,
    prepare: (folder) => [
      QEDSAT,
      command,
      "-q",
      written(folder, "small.cnf", "p cnf 1 1\n1 0\n"),
      ...flags,
      archive(folder, "input.gz", opening, repeated),
    ],
  });

const formula = (name: string, opening: string, repeated: string, ...flags: string[]): OversizedInput => ({
  name,
  prepare: (folder) => [QEDSAT, "-q", archive(folder, "f.cnf.gz", opening, repeated), ...flags],
});
const cubes = besideFormula("solve", ["--cubes"]);
const proof = besideFormula("check", []);
const solution = besideFormula("check", ["--model"]);

export const OVERSIZED_INPUTS: readonly OversizedInput[] = [
  formula("one endless clause", "p cnf 1 1\n", "1 "),
  formula("endless clauses, a header of one", "p cnf 1 1\n", "1 0\n"),
  formula("endless clauses, no header", "", "1 0\n"),
  formula("endless queries", "p inccnf\n", "a 1 0\n"),
  formula("endless long queries", "p inccnf\n", `a ${"1 ".repeat(30)}0\n`),
  formula("one endless projection", "p cnf 1 1\nc ind ", "1 ", "--all"),
  cubes("one endless cube", "a ", "1 "),
  cubes("endless cubes", "", "a 1 0\n"),
  proof("one endless lemma", "", "1 "),
  proof("one endless binary lemma", "a", "\x02"),
  proof("endless hints", "2 1 0 1 0\n3 0 ", "1 "),
  proof("endless hints past 32 bits", "2 1 0 1 0\n3 0 4294967296 ", "1 "),
  solution("one endless model", "v ", "1 "),
  {
    name: "explain: one endless line",
    prepare: (folder) => [QEDSAT, "explain", archive(folder, "log.jsonl.gz", "x", "x")],
  },
];
