// Real runs are killed, starved or cut off, and the same command goes on to a right answer.

import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { checkProof } from "../../api/index.js";
import { qedsat, qedsatUnder, scratch } from "../support/command.js";
import { pigeonhole, randomFormula, satisfies, seededRandom, vanDerWaerden } from "../support/formulas.js";
import { allCubes } from "../support/local-pool.js";
import { onPath, runOutsideChecker } from "../support/outside-checkers.js";
import { QEDSAT } from "../support/paths.js";
import { RUNS_FACTOR, SEED } from "../support/property.js";
import { hasRedis, kept, redisTest, until } from "../support/redis.js";

/** Each lasts for several frames of a checkpoint. */
const UNSAT = { clauses: vanDerWaerden(77, 3, 9), status: "unsat" };
const SAT = { clauses: randomFormula(1, 250, 1060), status: "sat", flags: ["--no-walk"] };
const RAT = { clauses: pigeonhole(10), status: "unsat", flags: ["--rat", "--no-count"] };

const MOST_KILLS_OF_A_RUN = 8;
/** A little more than lies between two frames. */
const LATEST_KILL_MILLISECONDS = 130;

/** One formula's files, and the command on them. */
function runOf({ clauses, status, flags = [] }) {
  const file = scratch();
  const [formula, proof, folder] = [file("f.cnf", clauses), file("proof.lrat"), file("checkpoint")];
  const cubes = allCubes([37, 38, 39, 40, 41]).map((cube) => `a ${cube.join(" ")} 0\n`);
  const args = [formula, proof, "--json", "--checkpoint", folder, ...flags];
  const saved = () => statSync(`${folder}/steps`, { throwIfNoEntry: false })?.size ?? 0;
  return {
    args,
    cubes: ["--cubes", file("cubes", cubes.join(""))],
    saved,
    /** Spares the next run the wait for a killed one's lease. */
    unlock: () => rmSync(`${folder}/lock`, { recursive: true, force: true }),
    start: (...more) => kept(qedsat([...args, ...more])),
    async untilSaved(process) {
      const before = saved();
      await until(() => saved() > before || process.exitCode !== null);
    },
    async expectAnswer({ stdout, stderr }) {
      expect(stdout, stderr).not.toBe("");
      const answer = JSON.parse(stdout);
      expect(answer).toMatchObject({ status, certified: true });
      if (status === "sat") return expect(satisfies(clauses, answer.model)).toBe(true);
      const verdict = await checkProof(clauses, readFileSync(proof), { rupOnly: !flags.includes("--rat") });
      expect(verdict.status).toBe("verified");
    },
    outsideVerdict: () => runOutsideChecker("cake_lpr", formula, proof, { isBinary: true }),
  };
}

/**
 * Kills runs until so many have died, and lets each formula's last run end. `flagsOf` gives each start's flags.
 * Most kills follow new steps, and the others may strike while the checkpoint is opened or checked again.
 */
async function killAndResume(kills, problems, flagsOf, afterKill = async () => {}) {
  const random = seededRandom(SEED);
  const finished = [];
  let resumed = 0;
  for (let left = kills * RUNS_FACTOR; left > 0 || finished.length < problems.length; ) {
    const run = runOf(problems[finished.length % problems.length]);
    for (let deaths = 0; ; deaths++, left--) {
      const process = run.start(...flagsOf(run, deaths));
      if (deaths < MOST_KILLS_OF_A_RUN && (left > 0 || deaths === 0)) {
        if (random() < 0.7) await run.untilSaved(process);
        else await sleep(300 * random());
        await sleep(LATEST_KILL_MILLISECONDS * random());
        process.kill("SIGKILL");
      }
      const result = await process;
      if (result.stderr.includes("resuming from")) resumed++;
      run.unlock();
      if (result.signal === "SIGKILL") await afterKill();
      else {
        await run.expectAnswer(result);
        break;
      }
    }
    finished.push(run);
  }
  expect(resumed).toBeGreaterThan(0);
  return finished;
}

async function expectCakeLprToAccept(runs, skip) {
  if (!onPath("cake_lpr")) skip("all was right, but cake_lpr is not on PATH");
  for (const run of runs) expect(await run.outsideVerdict()).toMatchObject({ verified: true });
}

describe("kill -9 at random moments loses no answer", { timeout: 300_000 * RUNS_FACTOR }, () => {
  test("of single runs", async ({ skip }) => {
    const [rat] = await killAndResume(24, [RAT, SAT, UNSAT], () => []);
    await expectCakeLprToAccept([rat], skip);
  });

  test("of runs whose threads, kernels and cubes change at each start", async ({ skip }) => {
    const flagsOf = ({ cubes }, deaths) =>
      [[...cubes, "--jobs", "2"], ["--jobs", "3"], cubes, ["--jobs", "2", "--check-jobs", "2"]][deaths % 4];
    const [unsat] = await killAndResume(18, [UNSAT, SAT, RAT], flagsOf);
    await expectCakeLprToAccept([unsat], skip);
  });

  redisTest.skipIf(!hasRedis)("of runs on Redis", async ({ redis, skip }) => {
    await redis.worker("--jobs", "2");
    const flagsOf = ({ cubes }, deaths) => ["--redis", redis.url, ...(deaths % 2 ? cubes : [])];
    // Or else the worker would serve each dead run until its keys expire.
    const [unsat] = await killAndResume(8, [UNSAT, SAT], flagsOf, () => redis.client.flushall());
    await expectCakeLprToAccept([unsat], skip);
  });
});

/** As in a container, the command is process 1 there and sees no other. */
const OWN_NAMESPACE = ["--map-root-user", "--pid", "--fork", "--mount-proc"];
const hasNamespaces = spawnSync("unshare", [...OWN_NAMESPACE, "true"]).status === 0;

test("a live run keeps a second one out of its checkpoint and its proof, and goes on after Ctrl-C", async () => {
  const run = runOf({ clauses: pigeonhole(16) });
  const first = run.start();
  await run.untilSaved(first);
  const [, proof] = run.args;
  const args = [...run.args, "--conflict-limit", "1"];
  const seconds: ReturnType<typeof qedsat>[] = [qedsat(args)];
  if (hasNamespaces)
    seconds.push(execa("unshare", [...OWN_NAMESPACE, process.execPath, QEDSAT, ...args], { reject: false }));
  for (const { exitCode, stderr } of await Promise.all(seconds))
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining(`in use by process ${first.pid}`)]);
  expect(statSync(proof).size).toBeGreaterThan(0);
  first.kill("SIGINT");
  expect(JSON.parse((await first).stdout)).toMatchObject({ status: "unknown" });
  const third = await qedsat(args);
  expect(third.stderr).toMatch(/^qedsat: note: resuming from .*: \d+ lemmas checked again$/m);
  expect(third.stderr).not.toContain("dropped");
});

test("a run that is suspended loses its checkpoint to the next, and writes nothing when it wakes", async () => {
  const run = runOf({ clauses: pigeonhole(16) });
  const first = run.start();
  await run.untilSaved(first);
  first.kill("SIGSTOP");
  const second = await run.start("--conflict-limit", "1");
  expect(second.stderr).toContain("resuming from");
  const sizes = () => [run.saved(), statSync(run.args[1]).size];
  const before = sizes();
  first.kill("SIGCONT");
  expect(await first).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("has been taken over by"),
  });
  expect(sizes()).toEqual(before);
});

describe("a run that cannot write says so, and goes on once it can", () => {
  async function starveAndResume(run, args, fullFile) {
    const starved = await qedsatUnder(["-f", "1000"], args);
    expect([starved.exitCode, starved.stderr]).toEqual([
      1,
      expect.stringMatching(`^qedsat: error: cannot write .*/${fullFile}: file too large$`),
    ]);
    const result = await run.start();
    await run.expectAnswer(result);
    return result;
  }

  test("with a checkpoint alone, whose torn end it drops", async () => {
    const run = runOf(UNSAT);
    const [formula, , ...flags] = run.args;
    const { stderr } = await starveAndResume(run, [formula, ...flags, "--no-rat"], "steps");
    expect(stderr).toContain("whose writing was cut short");
  });

  // Frames are written by the clock, so either file may reach the limit first.
  test("with a proof too", async () => {
    const run = runOf(UNSAT);
    await starveAndResume(run, run.args, "(steps|proof\\.lrat)");
  });
});

redisTest.skipIf(!hasRedis)("a run that has lost its Redis goes on without one", async ({ redis }) => {
  const run = runOf(UNSAT);
  await redis.worker();
  const cutOff = run.start("--redis", redis.url);
  await run.untilSaved(cutOff);
  await redis.client.flushall();
  expect(await cutOff).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining("has lost the run's keys"),
  });
  const result = await run.start();
  expect(result.stderr).toContain("resuming from");
  await run.expectAnswer(result);
});
