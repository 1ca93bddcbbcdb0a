// `--redis` and `qedsat worker`, with a real Redis and real processes.

import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { Worker } from "bullmq";
import { execa } from "execa";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { FRAGMENT_WORDS } from "../../api/node/cubes/pool.js";
import { QUEUE, RUNS } from "../../api/node/redis/keys.js";
import { encodeReport } from "../../api/node/redis/messages.js";
import { statisticsOf } from "../../api/statistics.js";
import { qedsat, scratch, statusLines, VERIFIED, verdict } from "../support/command.js";
import { pigeonhole, randomFormula } from "../support/formulas.js";
import { projectPath } from "../support/paths.js";
import { freePort, hasRedis, kept, PASSWORD, printed, startRedis } from "../support/redis.js";
import { expectAccepted, expectUnsat, PROOFS } from "../support/stitched.js";

const ENDLESS = pigeonhole(16);
/** Some hundreds of cubes, so that a fault can strike in the middle. */
const MEDIUM = pigeonhole(7);
const CUBES = ["--no-hedge", "--cube-conflicts", "50"];

const until = (check, timeout = 60_000) => vi.waitUntil(check, { timeout, interval: 10 });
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

function solve({ url }, clauses, ...flags: string[]) {
  const file = scratch();
  const files = [file("f.cnf", clauses), file("proof.lrat")];
  mkdirSync(file("tmp"));
  const process = kept(qedsat([...files, "--redis", url, ...flags], { env: { TMPDIR: file("tmp") } }));
  async function expectProof(): Promise<string> {
    const result = await process;
    expectUnsat(result);
    expect(readdirSync(file("tmp"))).toEqual([]);
    expect(verdict(await qedsat(["check", ...files]))).toEqual(VERIFIED);
    return result.stderr;
  }
  return { process, expectProof };
}

/** Takes one job of the run, and does with it what the test says. */
async function impostor(redis, act: (job, send: (entry) => Promise<unknown>) => Promise<unknown>) {
  const prefix = await prefixOf(redis);
  const send = (entry) => redis.client.xadd(`${prefix}:reports`, "*", ...entry);
  const worker = new Worker(QUEUE, null, { connection: redis.client, prefix }).on("error", () => {});
  onTestFinished(() => worker.close(true));
  const job = await until(() => worker.getNextJob("token"));
  await act(job, send);
  await worker.close(true);
}

const finish = (job) => job.moveToCompleted(null, "token", false);

describe.skipIf(!hasRedis)("with a Redis", () => {
  test.for([PROOFS[0], PROOFS[2]])("$checker accepts the $name of two workers", async (proof, { skip }) => {
    const redis = await startRedis();
    await Promise.all([redis.worker(), redis.worker()]);
    await expectAccepted(proof, ["--redis", redis.url], skip);
    await untilNoKeys(redis);
  });

  test("two runs share it and its worker, and one has a formula of several chunks", async () => {
    const redis = await startRedis();
    const large = randomFormula(1, 40_000, 80_000);
    expect(4 * large.length).toBeGreaterThan(FRAGMENT_WORDS);
    const [unsat, sat] = [solve(redis, pigeonhole(6), ...CUBES), solve(redis, large, "-q")];
    await until(async () => (await redis.client.scard(RUNS)) === 2);
    await redis.worker("--jobs", "2");
    expect(await unsat.expectProof()).toBe("");
    expect((await sat.process).exitCode).toBe(10);
    await untilNoKeys(redis);
  });

  test("a run waits for a worker, outlives one that is killed in mid-cube, and takes in a late one", async () => {
    const redis = await startRedis();
    const run = solve(redis, MEDIUM, ...CUBES, "--redis-timeout", "6");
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

  test("a worker that is told to stop hands its job back", async () => {
    const redis = await startRedis();
    const { process: worker } = await redis.worker();
    solve(redis, ENDLESS, "--cube-conflicts", "1e9");
    await untilJobsTaken(redis);
    worker.kill("SIGTERM");
    expect(await worker).toMatchObject({ exitCode: 0, stderr: "" });
    expect(await redis.client.lrange(`${await prefixOf(redis)}:${QUEUE}:wait`, 0, -1)).toEqual(["job-1"]);
  });

  test("a report that is delivered twice counts once", async () => {
    const redis = await startRedis();
    const run = solve(redis, pigeonhole(6), ...CUBES);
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

  test("a job that is answered while it waits leaves the queue", async () => {
    const redis = await startRedis();
    solve(redis, ENDLESS, ...CUBES);
    const prefix = await prefixOf(redis);
    const waiting = async () => (await redis.client.lrange(`${prefix}:${QUEUE}:wait`, 0, -1)).sort().join();
    await until(waiting);
    const result = { job: 1, outcome: { kind: "split", literal: 1 } };
    await redis.client.xadd(`${prefix}:reports`, "*", ...(await encodeReport({ ...REPORT, result })));
    await vi.waitFor(async () => expect(await waiting()).toBe("job-2,job-3"), 10_000);
  });

  test("a job whose data has expired is passed over, and asked again", async () => {
    const redis = await startRedis();
    const run = solve(redis, pigeonhole(6), ...CUBES);
    const job = `${await prefixOf(redis)}:${QUEUE}:job-1`;
    await until(() => redis.client.del(job));
    await redis.worker();
    expect(await run.expectProof()).toBe("");
  });

  test("workers that lie, babble, flood or say nothing are named or passed over", async () => {
    const redis = await startRedis();
    const run = solve(redis, pigeonhole(6), ...CUBES);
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

  test("a worker that is refused starts afresh, and leaves the run at the third time", async () => {
    const redis = await startRedis();
    const { process: worker } = await redis.worker();
    let news = "";
    worker.stdout.on("data", (chunk) => (news += Buffer.from(chunk)));
    solve(redis, ENDLESS);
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

  test("a machine whose threads all fail uses up one attempt only, and the run says why it waits", async () => {
    const redis = await startRedis();
    const file = scratch();
    cpSync(projectPath("dist"), file("dist"), { recursive: true });
    symlinkSync(projectPath("node_modules"), file("node_modules"));
    file("dist/cube-worker.js", 'throw new Error("out of memory");');
    const args = [file("dist/qedsat.js"), "worker", "--redis", redis.url, "--jobs", "4"];
    const run = solve(redis, pigeonhole(6), ...CUBES);
    const warning =
      "qedsat: warning: a worker failed, and no other is there to take its cube: cannot start a worker thread: out of memory";
    const warned = printed(run.process, "out of memory", "stderr");
    await printed(kept(execa(process.execPath, args, { reject: false })), "done with run");
    await warned;
    await redis.worker();
    expect(await run.expectProof()).toBe(warning);
  });

  test("a cube at which three workers fail ends the run", async () => {
    const redis = await startRedis();
    const run = solve(redis, ENDLESS);
    for (let attempt = 0; attempt < 3; attempt++)
      await impostor(redis, (job) => job.moveToFailed(new Error("out of memory"), "token"));
    const { stderr, exitCode } = await run.process;
    const error = "qedsat: error: 3 workers failed at the same cube: out of memory";
    expect([stderr.split("\n").at(-1), exitCode]).toEqual([error, 1]);
  });

  test("a restart of Redis is ridden out", async () => {
    const redis = await startRedis();
    await Promise.all([redis.worker(), redis.worker()]);
    const run = solve(redis, MEDIUM, ...CUBES, "--redis-timeout", "10");
    await untilJobsMade(redis, 20);
    redis.signal("SIGTERM");
    await redis.ended();
    expect(run.process.exitCode).toBeNull();
    await redis.start();
    expect(await run.expectProof()).toBe("");
  });

  test.each(["SIGKILL", "SIGSTOP"])("a long outage, by %s, ends the run with an error", async (signal) => {
    const redis = await startRedis();
    const { process: worker } = await redis.worker();
    const run = solve(redis, ENDLESS, "--redis-timeout", "2");
    await untilJobsTaken(redis);
    redis.signal(signal);
    const { stdout, stderr, exitCode } = await run.process;
    expect([statusLines(stdout), exitCode]).toEqual([[], 1]);
    expect(stderr).toMatch(/^qedsat: error: Redis at 127.0.0.1:\d+ failed: no answer in 2 s$/);
    worker.kill("SIGINT");
    expect((await worker).exitCode).toBe(0);
  });

  test("a Redis that loses the run ends it with an error", async () => {
    const redis = await startRedis();
    const run = solve(redis, ENDLESS);
    await prefixOf(redis);
    await redis.client.flushall();
    expect(await run.process).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("has lost the run"),
    });
  });

  test.each(["SIGINT", "-t"])("%s stops the workers' jobs and removes the keys", async (how) => {
    const redis = await startRedis();
    const { process: worker } = await redis.worker("--jobs", "2");
    const left = printed(worker, "done with run");
    const run = solve(redis, ENDLESS, ...(how === "-t" ? ["-t", "4"] : []));
    if (how === "SIGINT") await untilJobsTaken(redis, 2).then(() => run.process.kill(how));
    const { stdout, exitCode } = await run.process;
    expect([statusLines(stdout), exitCode]).toEqual([["s UNKNOWN"], 0]);
    await left;
    await untilNoKeys(redis);
  });

  test("what a killed coordinator leaves expires, with no worker to tidy up", async () => {
    const redis = await startRedis();
    const run = solve(redis, ENDLESS, "--redis-timeout", "1.5");
    const job = `${await prefixOf(redis)}:${QUEUE}:job-1`;
    await until(() => redis.client.exists(job));
    run.process.kill("SIGKILL");
    await run.process;
    expect(await redis.client.pttl(job)).toBeGreaterThan(0);
    await untilNoKeys(redis);
  });

  test("so does the job that a worker hands back after that", async () => {
    const redis = await startRedis();
    const { process: worker } = await redis.worker();
    const run = solve(redis, ENDLESS, "--cube-conflicts", "1e9");
    await untilJobsTaken(redis);
    const waiting = `${await prefixOf(redis)}:${QUEUE}:wait`;
    run.process.kill("SIGKILL");
    await run.process;
    worker.kill("SIGTERM");
    await worker;
    expect(await redis.client.pttl(waiting)).toBeGreaterThan(0);
  });

  test("reports that were read, and come back with an old snapshot, are cleared again", async () => {
    const redis = await startRedis();
    solve(redis, ENDLESS);
    const reports = `${await prefixOf(redis)}:reports`;
    const first = await redis.client.xadd(reports, "*", ...(await encodeReport(REPORT)));
    const last = await redis.client.xadd(reports, "*", ...(await encodeReport({ ...REPORT, sequence: 1 })));
    await until(async () => (await redis.client.xrange(reports, first, first)).length === 0);
    await redis.client.xadd("snapshot", first, "old", "report");
    await redis.client.xadd("snapshot", last, "old", "report");
    await redis.client.rename("snapshot", reports);
    await until(async () => (await redis.client.xlen(reports)) === 1, 5000);
  });

  test("a refused worker that has a job's name does not stop that job", async () => {
    const redis = await startRedis();
    const run = solve(redis, MEDIUM, "--cube-conflicts", "1e9");
    const refused = printed(run.process, "refused the worker job-1", "stderr");
    const prefix = await prefixOf(redis);
    await redis.client.xadd(`${prefix}:reports`, "*", "worker", "job-1");
    await refused;
    await until(() => redis.client.exists(`${prefix}:stopped`));
    expect(await redis.client.sismember(`${prefix}:stopped`, "job-1")).toBe(0);
    await redis.worker();
    await run.expectProof();
  });

  test("a Redis that is silent at the start is an error", async () => {
    const redis = await startRedis();
    redis.signal("SIGSTOP");
    const { stderr, exitCode } = await solve(redis, MEDIUM).process;
    expect([stderr, exitCode]).toEqual([
      expect.stringMatching(/cannot reach Redis at .*no answer in 3 s$/),
      1,
    ]);
  });

  test("a wrong password is an error that does not show it", async () => {
    const { url } = await startRedis();
    const { stderr, exitCode } = await solve({ url: url.replace("@", "2@") }, MEDIUM).process;
    expect([stderr, exitCode]).toEqual([expect.stringMatching(/cannot reach Redis at .*WRONGPASS/), 1]);
    expect(stderr).not.toContain(PASSWORD);
  });
});

const REPORT = {
  worker: "impostor",
  sequence: 0,
  fragment: new Int32Array(0),
  engine: "wasm",
  statistics: statisticsOf(),
};

test.each([
  ["FORMULA --redis URL", /cannot reach Redis at 127.0.0.1:\d+: connect ECONNREFUSED/],
  ["worker --redis URL", /cannot reach Redis at 127.0.0.1:\d+: connect ECONNREFUSED/],
  [
    "FORMULA --redis xURL",
    /must look like redis:\/\/HOST\[:PORT\]\[\/DATABASE\], with \[USER\]:PASSWORD and an at sign/,
  ],
  ["FORMULA --redis URL/open-sesame@127.0.0.1", /percent-encode/],
  ["FORMULA --redis URL#open-sesame@127.0.0.1", /percent-encode/],
  ["FORMULA --redis redis://:open-sesame%@ADDRESS", /percent-encode/],
  ["redis://ADDRESS?password=open-sesame", /cannot read/],
  ["FORMULA --reddis=URL", /unknown option/],
  ["URL", /cannot read/],
  ["FORMULA --redis URL --jobs 2", /--jobs is for each worker to set/],
  ["worker", /give --redis a URL, or set QEDSAT_REDIS_URL/],
])("qedsat %s, without a Redis, is one line of error without the password", async (line, message) => {
  const address = `127.0.0.1:${await freePort()}`;
  const url = `redis://:${PASSWORD}@${address}`;
  const formula = scratch()("f.cnf", MEDIUM);
  const args = line
    .split(" ")
    .map((word) => word.replace("FORMULA", formula).replace("URL", url).replace("ADDRESS", address));
  const { stderr, exitCode } = await qedsat(args, { env: { QEDSAT_REDIS_URL: "" } });
  expect([stderr.split("\n"), exitCode]).toEqual([[expect.stringMatching(message)], 1]);
  expect(stderr).not.toContain(PASSWORD);
});
