// `--redis` and `qedsat worker`, with a real Redis and real processes.

import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { deflateRawSync } from "node:zlib";
import { Worker } from "bullmq";
import { describe, expect, vi } from "vitest";
import { FRAGMENT_WORDS } from "../../parallel/pool.js";
import { QUEUE, RUNS } from "../../parallel/redis/keys.js";
import { encodeReport } from "../../parallel/redis/messages.js";
import { statisticsOf } from "../../solver/run/statistics.js";
import { statusLines } from "../support/command.js";
import { pigeonhole, randomFormula } from "../support/formulas.js";
import { hasRedis, printed, redisTest as test, until } from "../support/redis.js";
import { expectAccepted, PROOFS } from "../support/stitched.js";

const ENDLESS = pigeonhole(16);
/** Over a hundred cubes, so that a fault can strike in the middle. */
const MEDIUM = pigeonhole(6);
const SMALL = pigeonhole(5);
/** Simplification alone would refute a small formula. */
const CUBES = ["--no-simplify", "--no-hedge", "--cube-conflicts", "10"];

/** Threads that stand in for an engine. The first holds its job, and takes no processor time. */
const IDLE = 'require("node:worker_threads").parentPort.on("message", () => {}).postMessage("ready");';
const BROKEN = 'throw new Error("out of memory");';
const VANISHING = IDLE.replace("() => {}", "() => process.exit(7)");

/** Sooner than a default lease would run out. */
const untilNoKeys = ({ client }) => until(async () => (await client.dbsize()) === 0, 25_000);
const prefixOf = async ({ client }) => `qedsat:${await until(() => client.srandmember(RUNS))}`;

async function untilJobsTaken(redis, count = 1): Promise<void> {
  const active = `${await prefixOf(redis)}:${QUEUE}:active`;
  await until(async () => (await redis.client.llen(active)) >= count);
}

async function untilJobsMade(redis, count: number): Promise<void> {
  const counter = `${await prefixOf(redis)}:${QUEUE}:id`;
  await until(async () => Number(await redis.client.get(counter)) >= count);
}

/** Takes one job of the run, and does with it what the test says. */
async function impostor(redis, act: (job, send: (entry) => Promise<unknown>) => Promise<unknown>) {
  const prefix = await prefixOf(redis);
  const send = (entry) => redis.client.xadd(`${prefix}:reports`, "*", ...entry);
  const worker = new Worker(QUEUE, null, { connection: redis.client, prefix }).on("error", () => {});
  redis.atEnd(() => worker.close(true));
  const job = await until(() => worker.getNextJob("token"));
  await act(job, send);
  await worker.close(true);
}

const finish = (job) => job.moveToCompleted(null, "token", false);

describe.skipIf(!hasRedis)("with a Redis", () => {
  test.for([PROOFS[0], PROOFS[2]])(
    "$checker accepts the $name of two workers",
    async (proof, { redis, skip }) => {
      await Promise.all([redis.worker(), redis.worker()]);
      await expectAccepted(proof, ["--redis", redis.url], skip);
      await untilNoKeys(redis);
    },
  );
});

// Much of these tests' time is spent waiting.
describe.skipIf(!hasRedis).concurrent("with a Redis of its own", () => {
  test("two runs share it and its worker, and one has a formula of several chunks", async ({ redis }) => {
    const large = randomFormula(1, 40_000, 80_000);
    expect(4 * large.length).toBeGreaterThan(FRAGMENT_WORDS);
    const [unsat, sat] = [redis.solve(SMALL, ...CUBES), redis.solve(large, "-q")];
    await until(async () => (await redis.client.scard(RUNS)) === 2);
    await redis.worker("--jobs", "2");
    expect(await unsat.expectProof()).toBe("");
    expect((await sat.process).exitCode).toBe(10);
    await untilNoKeys(redis);
  });

  test("a run waits for a worker, outlives one that is killed in mid-cube, and takes in a late one", async ({
    redis,
  }) => {
    const run = redis.solve(MEDIUM, ...CUBES, "--redis-timeout", "4");
    await printed(run.process, "1 cube open, 0 closed, 0.0% of the search space done, waiting for a worker");
    const { process: doomed } = await redis.worker();
    await untilJobsMade(redis, 20);
    // Frozen first, to be sure that it dies with a job in its hands.
    const active = `${await prefixOf(redis)}:${QUEUE}:active`;
    for (doomed.kill("SIGSTOP"); (await redis.client.llen(active)) === 0; doomed.kill("SIGSTOP")) {
      doomed.kill("SIGCONT");
      await untilJobsTaken(redis);
    }
    doomed.kill("SIGKILL");
    await redis.worker();
    expect(await run.expectProof()).toBe("");
  });

  test("a worker that is told to stop hands its job back", async ({ redis }) => {
    const { process: worker } = await redis.workerWith(IDLE);
    redis.solve(ENDLESS, "--cube-conflicts", "1e9");
    await untilJobsTaken(redis);
    worker.kill("SIGTERM");
    expect(await worker).toMatchObject({ exitCode: 0, stderr: "" });
    expect(await redis.client.lrange(`${await prefixOf(redis)}:${QUEUE}:wait`, 0, -1)).toEqual(["job-1"]);
  });

  test("a report that is delivered twice counts once", async ({ redis }) => {
    const run = redis.solve(SMALL, ...CUBES);
    await impostor(redis, async (job, send) => {
      const result = { job: job.data.id, outcome: { kind: "split", literal: 1 } };
      const entry = await encodeReport({ ...REPORT, result });
      await send(entry);
      await send(entry);
      await send(await encodeReport({ ...REPORT, sequence: 1, result }));
      await finish(job);
    });
    await printed(run.process, "2 cubes open");
    await redis.worker();
    expect(await run.expectProof()).toBe("");
  });

  test("a job that is answered while it waits leaves the queue", async ({ redis }) => {
    redis.solve(ENDLESS, ...CUBES);
    const prefix = await prefixOf(redis);
    const waiting = async () => (await redis.client.lrange(`${prefix}:${QUEUE}:wait`, 0, -1)).sort().join();
    await until(waiting);
    const result = { job: 1, outcome: { kind: "split", literal: 1 } };
    await redis.client.xadd(`${prefix}:reports`, "*", ...(await encodeReport({ ...REPORT, result })));
    await vi.waitFor(async () => expect(await waiting()).toBe("job-2,job-3"), 10_000);
  });

  test("a job whose data has expired is passed over, and asked again", async ({ redis }) => {
    const run = redis.solve(SMALL, ...CUBES);
    const job = `${await prefixOf(redis)}:${QUEUE}:job-1`;
    await until(() => redis.client.del(job));
    await redis.worker();
    expect(await run.expectProof()).toBe("");
  });

  test("workers that lie, babble, flood or say nothing are named or passed over", async ({ redis }) => {
    const run = redis.solve(SMALL, ...CUBES);
    const lies = [
      ["liar", { kind: "refuted", core: [], clause: 1 }],
      ["dreamer", { kind: "model", model: [1] }],
      ["babbler", { kind: "split", literal: "one" }],
    ];
    for (const [worker, outcome] of lies) {
      await impostor(redis, async (job, send) => {
        await send(await encodeReport({ ...REPORT, worker, result: { job: job.data.id, outcome } }));
        await finish(job);
      });
    }
    await impostor(redis, async (job, send) => {
      const entry = await encodeReport({ ...REPORT, worker: "flooder" });
      await send(entry.with(-1, deflateRawSync(new Int32Array(FRAGMENT_WORDS + 1))));
      await finish(job);
    });
    const boasts = {
      braggart: { statistics: { ...REPORT.statistics, conflicts: 1e308 } },
      windbag: { padding: " ".repeat(100_000) },
    };
    for (const [worker, boast] of Object.entries(boasts)) {
      await impostor(redis, async (job, send) => {
        await send(await encodeReport({ ...REPORT, worker, ...boast }));
        await finish(job);
      });
    }
    await redis.worker();
    expect((await run.expectProof()).split("\n")).toEqual([
      expect.stringMatching(/worker liar, .* it is not unit/),
      expect.stringMatching(/worker dreamer, .* the model does not satisfy clause/),
      expect.stringMatching(/worker babbler, .* its report is malformed at "result.outcome"/),
      expect.stringMatching(/worker flooder, .* its fragment is damaged or too large/),
      expect.stringMatching(/worker braggart, .* its report is malformed at "statistics.conflicts"/),
      expect.stringMatching(/worker windbag, .* its report is too large/),
    ]);
  });

  test("a worker that is refused starts afresh, and leaves the run at the third time", async ({ redis }) => {
    const { process: worker } = await redis.workerWith(IDLE);
    let news = "";
    worker.stdout.on("data", (chunk) => (news += Buffer.from(chunk)));
    redis.solve(ENDLESS);
    const names = () => [...news.matchAll(/ as (\S+)\n/g)].map(([, name]) => name);
    for (let round = 0; round < 3; round++) {
      const name = await until(() => names()[round], 15_000);
      const leaving = printed(worker, "the coordinator has refused this worker's results", "stderr");
      await redis.client.xadd(`${await prefixOf(redis)}:reports`, "*", "worker", name);
      await leaving;
    }
    await until(() => news.includes("done with run"));
    expect(new Set(names()).size).toBe(3);
  });

  test("a machine whose threads all fail uses up one attempt only, and the run says why it waits", async ({
    redis,
  }) => {
    const run = redis.solve(SMALL, ...CUBES);
    const warning =
      "qedsat: warning: a worker failed, and no other is there to take its cube: cannot start a worker thread: out of memory";
    const warned = printed(run.process, "out of memory", "stderr");
    await redis.workerWith(BROKEN, "--jobs", "4");
    await warned;
    await redis.worker();
    expect(await run.expectProof()).toBe(warning);
  });

  test.for([
    ["cannot start", BROKEN, "cannot start a worker thread: out of memory"],
    ["ends without a word", VANISHING, "a worker thread ended with status 7"],
  ])(
    "a run ends if its only worker's thread %s, and no other comes",
    async ([, script, reason], { redis }) => {
      await redis.workerWith(script);
      const { stdout, stderr, exitCode } = await redis.solve(SMALL, "--redis-timeout", "2").process;
      expect([statusLines(stdout), stderr.split("\n"), exitCode]).toEqual([
        [],
        [
          `qedsat: warning: a worker failed, and no other is there to take its cube: ${reason}`,
          `qedsat: error: a worker failed, and no other has come in 2 s: ${reason}`,
        ],
        1,
      ]);
    },
  );

  test("so does one whose only worker fails before it takes a cube", async ({ redis }) => {
    const run = redis.solve(SMALL, "--redis-timeout", "2");
    const [formula] = await redis.client.keys(`${await prefixOf(redis)}:formula:*`);
    await redis.client.hset(formula, 0, "noise");
    await redis.worker();
    expect(await run.process).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching(/no other has come in 2 s: its formula is damaged or too large$/),
    });
  });

  test("a worker that is still there keeps a run going after another has failed", async ({ redis }) => {
    await redis.workerWith(IDLE);
    const run = redis.solve(ENDLESS, "--redis-timeout", "2");
    await untilJobsTaken(redis);
    await printed(run.process, "done, 1 worker");
    await redis.client.set(`${await prefixOf(redis)}:failure`, "out of memory", "KEEPTTL");
    await sleep(3000);
    run.process.kill("SIGINT");
    expect(await run.process).toMatchObject({ exitCode: 0, stderr: "" });
  });

  test("a cube at which three workers fail ends the run", async ({ redis }) => {
    const run = redis.solve(ENDLESS);
    for (let attempt = 0; attempt < 3; attempt++)
      await impostor(redis, (job) => job.moveToFailed(new Error("out of memory"), "token"));
    const { stderr, exitCode } = await run.process;
    const error = "qedsat: error: 3 workers failed at the same cube: out of memory";
    expect([stderr.split("\n").at(-1), exitCode]).toEqual([error, 1]);
  });

  test("a failover is ridden out", async ({ redis }) => {
    const { process: worker } = await redis.worker();
    const run = redis.solve(MEDIUM, ...CUBES, "--redis-timeout", "10");
    await untilJobsMade(redis, 20);
    await redis.client.replicaof("127.0.0.1", await redis.silentPort());
    await sleep(700);
    await redis.client.replicaof("NO", "ONE");
    expect(await run.expectProof()).toBe("");
    worker.kill("SIGTERM");
    expect(await worker).toMatchObject({ exitCode: 0, stderr: "" });
  });

  test("a quiet run says that it waits for a worker", async ({ redis }) => {
    const run = redis.solve(SMALL, "-q", "-t", "30");
    await printed(run.process, `waiting for a worker on Redis at 127.0.0.1:${redis.port}`, "stderr");
    await redis.worker();
    expect((await run.process).exitCode).toBe(20);
  });

  test("a restart of Redis is ridden out, and so is its slow loading", async ({ redis }) => {
    // Redis answers LOADING after each of these, and otherwise nothing until it is ready.
    await Promise.all(Array.from({ length: 10 }, (_, key) => redis.client.set(`${key}`, randomBytes(2000))));
    await Promise.all([redis.worker(), redis.worker()]);
    const run = redis.solve(MEDIUM, ...CUBES, "--redis-timeout", "10");
    await untilJobsMade(redis, 20);
    redis.signal("SIGTERM");
    await redis.ended();
    expect(run.process.exitCode).toBeNull();
    await redis.start("--key-load-delay", "40000", "--loading-process-events-interval-bytes", "1024");
    expect(await run.expectProof()).toBe("");
  });

  test.for(["SIGKILL", "SIGSTOP"])(
    "a long outage, by %s, ends the run with an error",
    async (signal, { redis }) => {
      const { process: worker } = await redis.workerWith(IDLE);
      const run = redis.solve(ENDLESS, "--redis-timeout", "2");
      await untilJobsTaken(redis);
      redis.signal(signal);
      const { stdout, stderr, exitCode } = await run.process;
      expect([statusLines(stdout), exitCode]).toEqual([[], 1]);
      expect(stderr).toMatch(/^qedsat: error: Redis at 127.0.0.1:\d+ failed: no answer in 2 s$/);
      worker.kill("SIGINT");
      expect((await worker).exitCode).toBe(0);
    },
  );

  test.for(["*", "*:formula:*", "*:reports"])(
    "a Redis that loses %s ends the run with an error",
    async (keys, { redis }) => {
      const run = redis.solve(ENDLESS);
      await prefixOf(redis);
      await redis.client.del(await redis.client.keys(keys));
      expect(await run.process).toMatchObject({
        exitCode: 1,
        stderr: expect.stringContaining("has lost the run"),
      });
    },
  );

  async function expectStopped({ process }): Promise<void> {
    const { stdout, exitCode } = await process;
    expect([statusLines(stdout), exitCode]).toEqual([["s UNKNOWN"], 0]);
  }

  test("SIGINT stops the workers' jobs and removes the keys", async ({ redis }) => {
    const { process: worker } = await redis.worker("--jobs", "2");
    const left = printed(worker, "done with run");
    const run = redis.solve(ENDLESS, "--cube-conflicts", "50");
    await untilJobsTaken(redis, 2);
    run.process.kill("SIGINT");
    await expectStopped(run);
    await left;
    await untilNoKeys(redis);
  });

  test("so does -t", async ({ redis }) => {
    const { process: worker } = await redis.workerWith(IDLE);
    let hasJoined = false;
    void printed(worker, "joined run").then(() => (hasJoined = true));
    const left = printed(worker, "done with run");
    // On a busy machine, a short limit ends the run before the worker has seen it.
    for (let limit = 2; !hasJoined; limit *= 2) await expectStopped(redis.solve(ENDLESS, "-t", `${limit}`));
    await left;
    await untilNoKeys(redis);
  });

  test("what a killed coordinator leaves expires, with no worker to tidy up", async ({ redis }) => {
    const run = redis.solve(ENDLESS, "--redis-timeout", "1.5");
    const job = `${await prefixOf(redis)}:${QUEUE}:job-1`;
    await until(() => redis.client.exists(job));
    run.process.kill("SIGKILL");
    await run.process;
    expect(await redis.client.pttl(job)).toBeGreaterThan(0);
    await untilNoKeys(redis);
  });

  test("so does the job that a worker hands back after that", async ({ redis }) => {
    const { process: worker } = await redis.workerWith(IDLE);
    const run = redis.solve(ENDLESS, "--cube-conflicts", "1e9");
    await untilJobsTaken(redis);
    const waiting = `${await prefixOf(redis)}:${QUEUE}:wait`;
    run.process.kill("SIGKILL");
    await run.process;
    worker.kill("SIGTERM");
    await worker;
    expect(await redis.client.pttl(waiting)).toBeGreaterThan(0);
  });

  test("reports that were read, and come back with an old snapshot, are cleared again", async ({ redis }) => {
    redis.solve(ENDLESS);
    const reports = `${await prefixOf(redis)}:reports`;
    const first = await redis.client.xadd(reports, "*", ...(await encodeReport(REPORT)));
    const last = await redis.client.xadd(reports, "*", ...(await encodeReport({ ...REPORT, sequence: 1 })));
    await until(async () => (await redis.client.xrange(reports, first, first)).length === 0);
    await redis.client.xadd("snapshot", first, "old", "report");
    await redis.client.xadd("snapshot", last, "old", "report");
    await redis.client.rename("snapshot", reports);
    await until(async () => (await redis.client.xlen(reports)) === 1, 5000);
  });

  test("a refused worker that has a job's name does not stop that job", async ({ redis }) => {
    const run = redis.solve(SMALL, "--cube-conflicts", "1e9");
    const refused = printed(run.process, "refused the worker job-1", "stderr");
    const prefix = await prefixOf(redis);
    await redis.client.xadd(`${prefix}:reports`, "*", "worker", "job-1");
    await refused;
    await until(() => redis.client.exists(`${prefix}:stopped`));
    expect(await redis.client.sismember(`${prefix}:stopped`, "job-1")).toBe(0);
    await redis.worker();
    await run.expectProof();
  });
});

const REPORT = {
  worker: "impostor",
  sequence: 0,
  fragment: new Int32Array(0),
  engine: "wasm",
  statistics: statisticsOf(),
};
