// A Redis of a test's own, on loopback, and the processes around it. All end with the test.

import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { expect, onTestFinished, test, vi } from "vitest";
import { qedsat, VERIFIED, verdict } from "./command.js";
import { toDimacs } from "./formulas.js";
import { onPath } from "./outside-checkers.js";
import { projectPath, QEDSAT } from "./paths.js";
import { expectUnsat } from "./stitched.js";

export const hasRedis = onPath("redis-server");
export const PASSWORD = "open-sesame";

export const until = (check, timeout = 60_000) => vi.waitUntil(check, { timeout, interval: 20 });

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as { port: number };
  await once(server.close(), "close");
  return port;
}

/** A test that runs beside others must give the hook from its own context. */
export function kept<Process extends ReturnType<typeof qedsat>>(process: Process, atEnd = onTestFinished) {
  atEnd(async () => {
    process.kill("SIGKILL");
    await process;
  });
  return process;
}

/** Settles once the process has printed this, from now on. */
export function printed(process, wanted: string | RegExp, stream = "stdout"): Promise<void> {
  let text = "";
  return new Promise((resolve, reject) => {
    process[stream].on("data", (chunk) => {
      text += Buffer.from(chunk);
      if (text.match(wanted)) resolve();
    });
    process.then(({ stderr }) => reject(new Error(`it ended without printing ${wanted}: ${text}${stderr}`)));
  });
}

async function startRedis(atEnd: typeof onTestFinished) {
  const { Redis } = await import("ioredis");
  const folder = mkdtempSync(join(tmpdir(), "qedsat-test-"));
  atEnd(() => rmSync(folder, { recursive: true }));
  const port = await freePort();
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const settings = ["--bind", "127.0.0.1", "--port", `${port}`, "--dir", folder, "--requirepass", PASSWORD];
  let server: ReturnType<typeof qedsat>;
  async function start(...flags: string[]): Promise<void> {
    const args = [...settings, "--save", "3600", "1", ...flags];
    server = kept(execa("redis-server", args, { reject: false }), atEnd);
    await printed(server, "Ready to accept");
  }
  await start();
  const client = new Redis(url, { maxRetriesPerRequest: null, retryStrategy: () => 50 });
  client.on("error", () => {});
  atEnd(() => client.disconnect());

  /** The process is in an object, since awaiting it would wait for its end. */
  async function startWorker(command: string, flags: string[]) {
    const options = { reject: false, env: { ...redis.env, QEDSAT_REDIS_URL: redis.url } };
    const worker = kept(execa(process.execPath, [command, "worker", ...flags], options), atEnd);
    await printed(worker, "waiting for a run");
    return { process: worker };
  }

  const redis = {
    /** What runs and workers are given. A test may change both. */
    url,
    env: {},
    port,
    folder,
    client,
    atEnd,
    start,
    /** On SIGTERM it saves its data. */
    signal: (signal) => server.kill(signal),
    ended: async () => void (await server),
    /** The port of a server that never answers. */
    async silentPort(): Promise<number> {
      const silent = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
      await once(silent, "listening");
      atEnd(() => void silent.close());
      return (silent.address() as { port: number }).port;
    },
    /** Returns the URL of a new user with these rights. */
    async user(name: string, rights: string): Promise<string> {
      await client.acl("SETUSER", name, "on", `>${PASSWORD}`, ...rights.split(" "));
      return url.replace("//", `//${name}`);
    },
    worker: (...flags: string[]) => startWorker(QEDSAT, flags),
    /** A worker whose threads run this script in place of an engine. */
    workerWith(script: string, ...flags: string[]) {
      const copy = mkdtempSync(join(folder, "copy-"));
      cpSync(projectPath("dist"), join(copy, "dist"), { recursive: true });
      symlinkSync(projectPath("node_modules"), join(copy, "node_modules"));
      writeFileSync(join(copy, "dist/cube-worker.js"), script);
      return startWorker(join(copy, "dist/qedsat.js"), flags);
    },
    solve(clauses, ...flags: string[]) {
      const own = mkdtempSync(join(folder, "run-"));
      const [formula, proof] = ["f.cnf", "proof.lrat"].map((name) => join(own, name));
      writeFileSync(formula, toDimacs(clauses));
      const { env } = redis;
      const process = kept(qedsat([formula, proof, "--redis", redis.url, ...flags], { env }), atEnd);
      async function expectProof(): Promise<string> {
        const result = await process;
        expectUnsat(result);
        expect(verdict(await qedsat(["check", formula, proof]))).toEqual(VERIFIED);
        // On a busy machine, any worker can be slow to start.
        return result.stderr.replace(/^qedsat: warning: waiting for a worker .*\n?/gm, "");
      }
      return { process, expectProof };
    },
  };
  return redis;
}

/** Its tests get a `redis`, and can run beside each other. */
export const redisTest = test.extend({
  redis: async ({ onTestFinished }, use) => use(await startRedis(onTestFinished)),
});
