// A Redis of a test's own, on loopback, and the processes around it. All end with the test.

import { once } from "node:events";
import { createServer } from "node:net";
import { execa } from "execa";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { qedsat, scratch } from "./command.js";
import { onPath } from "./outside-checkers.js";

export const hasRedis = onPath("redis-server");
export const PASSWORD = "open-sesame";

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as { port: number };
  await once(server.close(), "close");
  return port;
}

export function kept<Process extends ReturnType<typeof qedsat>>(process: Process): Process {
  onTestFinished(async () => {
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

export async function startRedis() {
  const [folder, port] = [scratch()(""), await freePort()];
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  const settings = { bind: "127.0.0.1", port, dir: folder, requirepass: PASSWORD, save: "3600 1" };
  const flags = Object.entries(settings).flatMap(([name, value]) => [
    `--${name}`,
    ...String(value).split(" "),
  ]);
  let server: ReturnType<typeof qedsat>;
  async function start(): Promise<void> {
    server = kept(execa("redis-server", flags, { reject: false }));
    await printed(server, "Ready to accept");
  }
  await start();
  const client = new Redis(url, { maxRetriesPerRequest: null, retryStrategy: () => 50 }).on(
    "error",
    () => {},
  );
  onTestFinished(() => client.disconnect());
  return {
    url,
    client,
    start,
    /** On SIGTERM it saves its data. */
    signal: (signal) => server.kill(signal),
    ended: async () => void (await server),
    /** The process is in an object, since awaiting it would wait for its end. */
    async worker(...flags: string[]) {
      const process = kept(qedsat(["worker", ...flags], { env: { QEDSAT_REDIS_URL: url } }));
      await printed(process, "waiting for a run");
      return { process };
    },
  };
}
