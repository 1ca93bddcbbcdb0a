// Opens a checkpoint's folder. One that does not fit the run is refused before anything is written.

import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import { FileError, UserError } from "../../base/errors.js";
import { jsonOrUndefined } from "../../base/json.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import { fileError } from "../../io/node/file-errors.js";
import { examine, isSameFile } from "../../io/node/output-path.js";
import type { ProofFormat } from "../../proof/formats.js";
import { allowsSr } from "../../solver/run/settings.js";
import type { SplitSettings } from "../settings.js";
import { Journal } from "./journal.js";
import type { Lock } from "./lock.js";
import { LOCK_FILES, lockFolder } from "./lock.js";

const FORMAT = "qedsat checkpoint";
const VERSION = 1;
const MANIFEST_FILE = "checkpoint.json";
const JOURNAL_FILE = "steps";
const WORDS_PER_BATCH = 1 << 20;

const ANY_VERSION = z.looseObject({ format: z.literal(FORMAT), version: z.int() });
const MANIFEST = z.object({ formula: z.string(), rat: z.boolean(), sr: z.optional(z.boolean()) });
type Manifest = z.infer<typeof MANIFEST>;
/** Which rules beyond RUP the steps use, or a run may. */
type Rules = Omit<Manifest, "formula">;

export interface Checkpoint extends Pick<Lock, "isHeld"> {
  readonly folder: string;
  readonly journal: Journal;
  /** To be called before the first frame that uses the rule. Any extension variable counts as RAT. */
  record(rule: keyof Rules): void;
  close(): Promise<void>;
}

/** Of the clauses in order, as 32-bit words with a 0 after each. Comments and layout do not count. */
function hashOf(formula: SealedFormula): string {
  const hash = createHash("sha256");
  for (const words of formula.batches(WORDS_PER_BATCH)) hash.update(words);
  return hash.digest("hex");
}

const refusal = (folder: string, cause: string): FileError =>
  new FileError(`will not use the checkpoint ${folder}: ${cause}`);

/** Undefined for a new checkpoint. Throws if the manifest does not fit the run. */
function readManifest(folder: string, hash: string, allowed: Rules): Manifest | undefined {
  const path = join(folder, MANIFEST_FILE);
  if (!existsSync(path)) {
    if (!existsSync(join(folder, JOURNAL_FILE))) return undefined;
    throw refusal(folder, `it has a file called ${JOURNAL_FILE}, but no ${MANIFEST_FILE}`);
  }
  const json = jsonOrUndefined(readFileSync(path, "utf8"));
  const version = ANY_VERSION.safeParse(json).data?.version;
  if (version !== undefined && version !== VERSION)
    throw refusal(folder, `its format has version ${version}, and this qedsat reads version ${VERSION}`);
  const manifest = MANIFEST.safeParse(json).data;
  if (version === undefined || !manifest)
    throw refusal(folder, `its ${MANIFEST_FILE} is damaged, or is not qedsat's`);
  if (manifest.formula !== hash) throw refusal(folder, "it is for another formula");
  if (manifest.sr && !allowed.sr)
    throw refusal(
      folder,
      "it has SR steps, which this run cannot hold; go on with a .dsr or .lsr proof or with none, and without --no-rat, or give a new checkpoint",
    );
  if (manifest.rat && !allowed.rat)
    throw refusal(
      folder,
      "it has RAT steps, and this run is RUP-only; go on with --rat, or give a new checkpoint for a RUP-only proof",
    );
  return manifest;
}

function writeManifest(folder: string, manifest: Manifest): void {
  const draft = join(folder, `.${MANIFEST_FILE}-${randomUUID()}`);
  try {
    writeFileSync(draft, `${JSON.stringify({ format: FORMAT, version: VERSION, ...manifest })}\n`, {
      flush: true,
    });
    renameSync(draft, join(folder, MANIFEST_FILE));
  } catch (error) {
    rmSync(draft, { force: true });
    throw fileError("write", `the checkpoint ${folder}`, error);
  }
}

/** The checkpoint's files must exist by now, so that they are known under any name and behind any link. */
function refuseOwnFiles(folder: string, outputs: readonly string[]): void {
  const own = [MANIFEST_FILE, JOURNAL_FILE, ...LOCK_FILES].map((name) => examine(join(folder, name), 1));
  const clash = outputs.find((path) => own.some((file) => isSameFile(file, examine(path, 1))));
  if (clash !== undefined)
    throw new FileError(`will not write to ${clash}: it is a file of the checkpoint ${folder}`);
}

/** `outputs` are the paths that the run will write to. */
export async function openCheckpoint(
  folder: string,
  formula: SealedFormula,
  outputs: readonly string[],
  { options, proofFile, signal }: SplitSettings & { readonly proofFile?: ProofFormat | undefined },
): Promise<Checkpoint> {
  const allowed = { rat: options.rat, sr: allowsSr(options, proofFile) };
  const hash = hashOf(formula);
  let lock: Lock | undefined;
  let journal: Journal | undefined;
  async function close(): Promise<void> {
    try {
      journal?.close();
    } finally {
      await lock?.release();
    }
  }
  try {
    readManifest(folder, hash, allowed);
    mkdirSync(folder, { recursive: true });
    lock = await lockFolder(folder, signal);
    // Another run may have come and gone in between.
    const manifest = readManifest(folder, hash, allowed);
    if (!manifest) writeManifest(folder, { formula: hash, rat: false });
    journal = new Journal(join(folder, JOURNAL_FILE));
    refuseOwnFiles(folder, outputs);
    let recorded = manifest ?? { formula: hash, rat: false };
    const record = (rule: keyof Rules): void => {
      if (!recorded[rule]) writeManifest(folder, { ...recorded, [rule]: true });
      recorded = { ...recorded, [rule]: true };
    };
    return { folder, journal, isHeld: lock.isHeld, record, close };
  } catch (error) {
    await close();
    signal.throwIfAborted();
    throw error instanceof UserError ? error : fileError("write", `the checkpoint ${folder}`, error);
  }
}
