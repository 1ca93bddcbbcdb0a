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
  const ending = new RegExp(`\\.(${formats.join("|")})(\\.(gz|xz|bz2))?$`);
  if (!existsSync(folder)) throw new Error(`${folder} does not exist`);
  const manifest = readManifest(join(folder, "manifest.tsv"));
  const formulas = readdirSync(folder)
    .filter((file) => ending.test(file))
    .sort()
    .map((file) => {
      const name = file.replace(ending, "");
      return { name, path: join(folder, file), ...manifest.get(name) };
    })
    .filter(({ name }) => name.includes(filter));
  if (formulas.length === 0)
    throw new Error(
      `${folder} has no .${formats.join(" or .")} file${filter && ` whose name contains "${filter}"`}`,
    );
  return formulas;
}

function readManifest(path: string): Map<string, Pick<CorpusFormula, "expected" | "kind">> {
  if (!existsSync(path)) return new Map();
  const [header, ...rows] = readFileSync(path, "utf8")
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  const [nameColumn, statusColumn] = [header.indexOf("name"), header.indexOf("status")];
  if (nameColumn < 0 || statusColumn < 0) throw new Error(`${path} needs the columns "name" and "status"`);
  return new Map(
    rows.map((row) => {
      const status = row[statusColumn]?.toLowerCase();
      const expected = status === "sat" || status === "unsat" ? status : undefined;
      return [row[nameColumn], { expected, kind: row[header.indexOf("kind")] }];
    }),
  );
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
