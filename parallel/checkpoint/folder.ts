// Opens a checkpoint's folder. One that does not fit the run is refused before anything is written.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { FileError, UserError } from "../../base/errors.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import { fileError } from "../../io/node/file-errors.js";
import { Journal } from "./journal.js";
import type { Lock } from "./lock.js";
import { lockFolder } from "./lock.js";

const FORMAT = "qedsat checkpoint";
const VERSION = 1;
const WORDS_PER_BATCH = 1 << 20;

const ANY_VERSION = z.looseObject({ format: z.literal(FORMAT), version: z.int() });
const MANIFEST = z.object({ formula: z.string(), rat: z.boolean() });

export interface Checkpoint extends Pick<Lock, "isHeld"> {
  readonly folder: string;
  readonly journal: Journal;
  close(): void;
}

/** Of the clauses in order, as 32-bit words with a 0 after each. Comments and layout do not count. */
function hashOf(formula: SealedFormula): string {
  const hash = createHash("sha256");
  for (const words of formula.batches(WORDS_PER_BATCH)) hash.update(words);
  return hash.digest("hex");
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function openCheckpoint(folder: string, formula: SealedFormula, allowsRat: boolean): Checkpoint {
  const [manifestPath, journalPath] = ["checkpoint.json", "steps"].map((name) => join(folder, name));
  const hash = hashOf(formula);
  const refusal = (cause: string): FileError =>
    new FileError(`will not use the checkpoint ${folder}: ${cause}`);

  /** Returns whether the manifest must be written. */
  function examine(): boolean {
    if (!existsSync(manifestPath)) {
      if (existsSync(journalPath)) throw refusal("it has a file called steps, but no checkpoint.json");
      return true;
    }
    const json = parseJson(readFileSync(manifestPath, "utf8"));
    const version = ANY_VERSION.safeParse(json).data?.version;
    if (version !== undefined && version !== VERSION)
      throw refusal(`its format has version ${version}, and this qedsat reads version ${VERSION}`);
    const manifest = MANIFEST.safeParse(json).data;
    if (version === undefined || !manifest)
      throw refusal("its checkpoint.json is damaged, or is not qedsat's");
    if (manifest.formula !== hash) throw refusal("it is for another formula");
    if (manifest.rat && !allowsRat) throw refusal("it may hold RAT steps, so this run needs --rat");
    return manifest.rat !== allowsRat;
  }

  let lock: Lock | undefined;
  try {
    examine();
    mkdirSync(folder, { recursive: true });
    lock = lockFolder(folder);
    // Another run may have come and gone in between.
    if (examine()) {
      const manifest = { format: FORMAT, version: VERSION, formula: hash, rat: allowsRat };
      writeFileSync(`${manifestPath}.new`, `${JSON.stringify(manifest)}\n`, { flush: true });
      renameSync(`${manifestPath}.new`, manifestPath);
    }
    const journal = new Journal(journalPath);
    return {
      folder,
      journal,
      isHeld: lock.isHeld,
      close() {
        journal.close();
        lock?.release();
      },
    };
  } catch (error) {
    lock?.release();
    throw error instanceof UserError ? error : fileError("write", `the checkpoint ${folder}`, error);
  }
}
