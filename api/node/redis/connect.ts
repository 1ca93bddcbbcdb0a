// Reaches Redis, with the two packages that only this needs. No message here holds a password.

import { once } from "node:events";
import type { Redis } from "ioredis";
import { UserError } from "../../../proof/errors.js";
import { Deadline } from "../../deadline.js";

export interface Link {
  readonly redis: Redis;
  readonly bullmq: typeof import("bullmq");
  /** As in "Redis at localhost:6379". */
  readonly name: string;
}

const CONNECT_MILLISECONDS = 3000;
const RECONNECT_MILLISECONDS = 200;
/** How long tidying up may take, when Redis may be gone. */
export const PARTING_MILLISECONDS = 2000;

function nameOf(url: string): string {
  try {
    const { protocol, username, password, hostname, host, pathname, search, hash } = new URL(url);
    decodeURIComponent(username + password);
    // An "@" after the host means that the "host" is a part of the password.
    const isWhole = !(pathname + search + hash).includes("@");
    if (/^rediss?:$/.test(protocol) && hostname && isWhole) return `Redis at ${host}`;
  } catch {
    // Its error would quote the URL.
  }
  throw new UserError(
    "the Redis URL must look like redis://HOST[:PORT][/DATABASE], with [USER]:PASSWORD and an at sign before HOST if needed; percent-encode any / ? # % in a password",
  );
}

function explainAbsence(error: NodeJS.ErrnoException): never {
  if (!error.code?.endsWith("MODULE_NOT_FOUND")) throw error;
  throw new UserError("working over Redis needs two more packages: npm install bullmq@6 ioredis@6");
}

/** Fails at once if Redis cannot be had. From then on, commands wait out any outage. */
export async function connect(url: string, signal: AbortSignal): Promise<Link> {
  const name = nameOf(url);
  const [bullmq, { Redis }] = await Promise.all([import("bullmq"), import("ioredis")]).catch(explainAbsence);
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MILLISECONDS,
    disconnectTimeout: RECONNECT_MILLISECONDS,
  });
  try {
    const failure = new Promise<never>((_, reject) => redis.on("error", reject));
    await within(CONNECT_MILLISECONDS, Promise.race([failure, redis.connect()]), signal);
    return { redis, bullmq, name };
  } catch (error) {
    redis.disconnect();
    signal.throwIfAborted();
    throw new UserError(`cannot reach ${name}: ${messageOf(error)}`);
  }
}

/** A host with several addresses fails with a code and no message. */
export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message || String((error as NodeJS.ErrnoException).code) : String(error);

/** Settles as `work` does, unless the time runs out or the signal comes first. */
export async function within<Value>(
  milliseconds: number,
  work: Promise<Value>,
  signal?: AbortSignal,
): Promise<Value> {
  const deadline = new Deadline(milliseconds / 1000, signal);
  const cutShort = async (): Promise<never> => {
    if (!deadline.signal.aborted) await once(deadline.signal, "abort");
    signal?.throwIfAborted();
    throw new Error(`no answer in ${milliseconds / 1000} s`);
  };
  return Promise.race([work, cutShort()]).finally(() => deadline.release());
}
