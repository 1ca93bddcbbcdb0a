// Keeps two runs out of one checkpoint. Each run writes a lock file of its own, and then looks for others, so of two
// that start together at most one goes on. A killed run leaves its file, which the next sees to be stale.

import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import * as z from "zod/mini";
import { FileError } from "../../base/errors.js";

const PREFIX = "lock-";
const BEAT_MILLISECONDS = 5000;
/** A run on another machine can only be judged by the age of its file. */
const STALE_MILLISECONDS = 60_000;

const HOLDER = z.object({
  host: z.string(),
  pid: z.int().check(z.positive()),
  startedAt: z.optional(z.string()),
});
type Holder = z.infer<typeof HOLDER>;

/** From Linux's /proc. The start tells a process from a later one with the same id. */
function statusOf(pid: number): { isZombie: boolean; startedAt: string } | undefined {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, "utf8");
    const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
    return { isZombie: fields[0] === "Z", startedAt: fields[19] };
  } catch {
    return undefined;
  }
}

function isRunning({ pid, startedAt }: Holder): boolean {
  const status = statusOf(pid);
  if (status) return !status.isZombie && status.startedAt === startedAt;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** A file that is gone, or was never written whole, has no holder. */
function liveHolderOf(path: string): Holder | undefined {
  try {
    const holder = HOLDER.parse(JSON.parse(readFileSync(path, "utf8")));
    const isLive =
      holder.host === hostname()
        ? isRunning(holder)
        : Date.now() - statSync(path).mtimeMs < STALE_MILLISECONDS;
    return isLive ? holder : undefined;
  } catch {
    return undefined;
  }
}

/** Returns the stale lock files, or throws if there is a live one. */
function staleLocks(folder: string, own: string): string[] {
  const others = readdirSync(folder)
    .filter((name) => name.startsWith(PREFIX))
    .map((name) => join(folder, name))
    .filter((path) => path !== own);
  for (const path of others) {
    const holder = liveHolderOf(path);
    if (holder)
      throw new FileError(`the checkpoint ${folder} is in use by process ${holder.pid} on ${holder.host}`);
  }
  return others;
}

export interface Lock {
  /** False once the folder has gone, or another run has taken this one for dead. */
  isHeld(): boolean;
  release(): void;
}

export function lockFolder(folder: string): Lock {
  const own = join(folder, `${PREFIX}${randomUUID()}`);
  staleLocks(folder, own);
  const remove = (): void => rmSync(own, { force: true });
  try {
    const holder: Holder = {
      host: hostname(),
      pid: process.pid,
      startedAt: statusOf(process.pid)?.startedAt,
    };
    writeFileSync(own, JSON.stringify(holder));
    for (const path of staleLocks(folder, own)) rmSync(path, { force: true });
  } catch (error) {
    remove();
    throw error;
  }
  const beat = setInterval(() => {
    try {
      utimesSync(own, new Date(), new Date());
    } catch {
      // `isHeld` will tell.
    }
  }, BEAT_MILLISECONDS).unref();
  return {
    isHeld: () => existsSync(own),
    release() {
      clearInterval(beat);
      remove();
    },
  };
}
