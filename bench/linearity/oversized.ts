// Small archives that unpack to far more than any job holds. Each should be refused soon, and in little memory.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { QEDSAT } from "../common/paths.js";

export interface OversizedInput {
  readonly name: string;
  /** Writes the input into the folder, and returns Node's arguments. */
  prepare(folder: string): string[];
}

const MEMBER_BYTES = 1 << 24;
/** That makes 480 MiB of text in about 0.5 MB. A longer line would not even fit a string. */
const MEMBERS = 30;

/** A gzip file may have many members, so one is packed and then repeated. */
function archive(path: string, opening: string, repeated: string): string {
  const member = gzipSync(repeated.repeat(MEMBER_BYTES / repeated.length));
  writeFileSync(path, Buffer.concat([gzipSync(opening), ...Array.from({ length: MEMBERS }, () => member)]));
  return path;
}

export const OVERSIZED_INPUTS: readonly OversizedInput[] = [
  {
    name: "one endless clause",
    prepare: (folder) => [QEDSAT, "-q", archive(join(folder, "f.cnf.gz"), "p cnf 1 1\n", "1 ")],
  },
  {
    name: "endless clauses, a header of one",
    prepare: (folder) => [QEDSAT, "-q", archive(join(folder, "f.cnf.gz"), "p cnf 1 1\n", "1 0\n")],
  },
  {
    name: "explain: one endless line",
    prepare: (folder) => [QEDSAT, "explain", archive(join(folder, "log.jsonl.gz"), "x", "x")],
  },
];
