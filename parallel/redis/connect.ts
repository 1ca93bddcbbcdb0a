// Reaches Redis, with the two packages that only this needs. No message here holds a password.

import { createRequire } from "node:module";
import type { Redis } from "ioredis";
import { Deadline } from "../../base/deadline.js";
import { UserError } from "../../base/errors.js";
import { isAbort } from "../../base/task.js";
import { RUNS } from "./keys.js";
import { parseUrl } from "./url.js";

export interface Link {
  readonly redis: Redis;
  readonly bullmq: typeof import("bullmq");
  /** As in "Redis at localhost:6379". */
  readonly name: string;
  /** The options that every BullMQ queue and worker gets. */
  readonly shared: { readonly connection: Redis; readonly skipVersionCheck: true };
}

const CONNECT_MILLISECONDS = 3000;
const RECONNECT_MILLISECONDS = 200;
const TIDY_UP_MILLISECONDS = 2000;
/** What `reconnectOnError` answers to have the command sent again. */
const RESEND = 2;
/** How Redis turns a command down while it loads its data or fails over. Redis 6 quotes a script's error after a dash. */
const PASSING_REFUSAL = /(^| -)(LOADING|READONLY|UNBLOCKED|MASTERDOWN|NOREPLICAS) /;
const CLUSTER_REFUSAL = /^(CROSSSLOT|MOVED|CLUSTERDOWN) /;

/** With `require` they load in half the time that `import` takes. */
function loadPackages(): [Link["bullmq"], typeof import("ioredis")] {
  const require = createRequire(import.meta.url);
  try {
    return [require("bullmq"), require("ioredis")];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    throw new UserError("working over Redis needs two more packages: npm install bullmq@6 ioredis@6");
  }
}

/** Keeps a connection, and each copy that BullMQ makes of it, from printing. */
function keepQuiet(redis: Redis): Redis {
  const duplicate = redis.duplicate.bind(redis);
  // ioredis prints an error that has no listener, and adds a listener to the socket for each command resent.
  redis.on("error", () => {}).on("connect", () => redis.stream.setMaxListeners(0));
  return Object.assign(redis, { duplicate: (override?: object) => keepQuiet(duplicate(override)) });
}

/** Fails at once if Redis cannot be had. From then on, commands wait out any outage. */
export async function connect(url: string, signal: AbortSignal, warn: (text: string) => void): Promise<Link> {
  const { name, options } = parseUrl(url);
  const [bullmq, { Redis }] = loadPackages();
  let refusal: string | undefined;
  // The checks of ioredis and BullMQ need INFO, which many users may not run, and print what they find.
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    enableReadyCheck: false,
    reconnectOnError: ({ message }) => {
      if (!PASSING_REFUSAL.test(message)) return false;
      refusal = message;
      // After a failover, a new connection reaches the new primary.
      return RESEND;
    },
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MILLISECONDS,
    disconnectTimeout: RECONNECT_MILLISECONDS,
  });
  keepQuiet(redis);
  try {
    const failure = new Promise<never>((_, reject) => redis.on("error", reject));
    const policy = await within(CONNECT_MILLISECONDS, Promise.race([failure, probe(redis)]), signal);
    if (policy && policy !== "noeviction")
      warn(
        `${name} may evict a run's keys, which ends the run: set maxmemory-policy to noeviction, not ${policy}`,
      );
    return { redis, bullmq, name, shared: { connection: redis, skipVersionCheck: true } };
  } catch (error) {
    redis.disconnect();
    signal.throwIfAborted();
    if (CLUSTER_REFUSAL.test(messageOf(error)))
      throw new UserError(`${name} is a cluster, which qedsat cannot use: give it a single server`);
    const cause = refusal === undefined ? "" : `, after "${refusal}"`;
    throw new UserError(`cannot reach ${name}: ${messageOf(error)}${cause}`);
  }
}

/** Waits until Redis takes writes. Returns its policy of eviction, if this user may ask for that. */
async function probe(redis: Redis): Promise<string | undefined> {
  await redis.connect();
  await redis.smismember(RUNS, "").catch((error) => {
    throw /unknown command .smismember/i.test(error.message) ? new Error("it is older than 6.2") : error;
  });
  // A cluster refuses two keys of different slots, and a replica refuses any write.
  await Promise.all([redis.exists(RUNS, `${RUNS}:probe`), redis.srem(RUNS, "")]);
  return /^maxmemory_policy:(\S+)/m.exec(await redis.info("memory").catch(() => ""))?.[1];
}

export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // A host with several addresses fails with a code and no message.
  const message = error.message || String((error as NodeJS.ErrnoException).code);
  // Redis quotes the arguments of a command that it does not know, even a password.
  return message.replace(/, with args beginning with.*/s, "").trim();
}

/** Waits briefly for tidying up, and not at all if Redis is known to be gone. What is left will expire. */
export async function tidyUp({ redis }: Link, work: Promise<unknown>): Promise<void> {
  await within(redis.status === "ready" ? TIDY_UP_MILLISECONDS : 0, work).catch(() => {});
}

/** Settles as `work` does, unless the time runs out or the signal comes first. */
export async function within<Value>(
  milliseconds: number,
  work: Promise<Value>,
  signal?: AbortSignal,
): Promise<Value> {
  const deadline = new Deadline(milliseconds / 1000, signal);
  try {
    const value = await deadline.bound(work);
    // The deadline polls, and so misses the signal whenever Redis answers quickly.
    signal?.throwIfAborted();
    return value;
  } catch (error) {
    signal?.throwIfAborted();
    throw isAbort(error, deadline) ? new Error(`no answer in ${milliseconds / 1000} s`) : error;
  }
}
