// A corpus is a folder of DIMACS files, plain or compressed. An optional manifest.tsv gives their
// statuses in the columns `name` (the file's, without its endings) and `status` (SAT or UNSAT),
// and perhaps their `kind`.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { execa } from "execa";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import { onPath } from "./outside-checkers.js";

export type Status = "sat" | "unsat";

export interface CorpusFormula {
  readonly name: string;
  readonly path: string;
  readonly expected?: Status | undefined;
  readonly kind?: string | undefined;
}

const UNPACKERS: Partial<Record<string, string>> = { ".gz": "gzip", ".xz": "xz", ".bz2": "bzip2" };

/** The formulas whose names contain `filter`, sorted by name. There is at least one. */
export function listCorpus(folder: string, filter = "", formats = ["cnf", "dimacs"]): CorpusFormula[] {
  const rows = readManifest(folder, ["name", "status"]);
  return listFiles(folder, filter, formats).map((file) => {
    const row = rows.get(file.name);
    const status = row?.status?.toLowerCase();
    return {
      ...file,
      expected: status === "sat" || status === "unsat" ? status : undefined,
      kind: row?.kind,
    };
  });
}

/** WCNF and OPB files. Their manifest has the columns `file` and `best_cost`. */
export function listProblems(folder: string, filter = "") {
  const rows = readManifest(folder, ["file", "best_cost"]);
  return listFiles(folder, filter, ["wcnf", "opb"], (file) => file).map((file) => ({
    ...file,
    bestCost: Number(rows.get(file.name)?.best_cost || Number.POSITIVE_INFINITY),
  }));
}

function listFiles(folder: string, filter: string, formats: string[], nameOf?: (file: string) => string) {
  const ending = new RegExp(`\\.(${formats.join("|")})(\\.(gz|xz|bz2))?$`);
  if (!existsSync(folder)) throw new Error(`${folder} does not exist`);
  const files = readdirSync(folder)
    .filter((file) => ending.test(file))
    .sort()
    .map((file) => ({ name: nameOf?.(file) ?? file.replace(ending, ""), path: join(folder, file) }))
    .filter(({ name }) => name.includes(filter));
  if (files.length === 0)
    throw new Error(
      `${folder} has no .${formats.join(" or .")} file${filter && ` whose name contains "${filter}"`}`,
    );
  return files;
}

/** The rows, by their cell in the first of the columns that are needed. */
function readManifest(folder: string, needed: string[]): Map<string, Partial<Record<string, string>>> {
  const path = join(folder, "manifest.tsv");
  if (!existsSync(path)) return new Map();
  const [header, ...rows] = readFileSync(path, "utf8")
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  if (!needed.every((column) => header.includes(column)))
    throw new Error(`${path} needs the columns "${needed.join('" and "')}"`);
  const records = rows.map((row) => Object.fromEntries(header.map((column, at) => [column, row[at]])));
  return new Map(records.map((record) => [record[needed[0]], record]));
}

/** Hands `work` the formula as a plain file, and a scratch folder for whatever else it writes. */
export function withUnpacked<T>(
  { path }: CorpusFormula,
  work: (plainPath: string, scratch: string) => Promise<T>,
): Promise<T> {
  return withTemporaryFolder(async (scratch) => {
    const unpacker = UNPACKERS[extname(path)];
    if (!unpacker) return work(path, scratch);
    if (!onPath(unpacker)) throw new Error(`cannot unpack ${path}: ${unpacker} is not on PATH`);
    const plainPath = join(scratch, "formula.cnf");
    const { failed, stderr, shortMessage } = await execa(unpacker, ["-dc", path], {
      stdout: { file: plainPath },
      buffer: { stdout: false },
      reject: false,
    });
    if (failed) throw new Error(`cannot unpack ${path}: ${stderr.trim() || shortMessage}`);
    return work(plainPath, scratch);
  });
}
