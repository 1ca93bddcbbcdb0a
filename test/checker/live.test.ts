import { availableParallelism } from "node:os";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Session } from "../../app/session.js";
import { threadEntries } from "../../base/node/thread.js";
import { runInTurns, runToEnd } from "../../base/task.js";
import { Checker } from "../../checker/feed/checker.js";
import { LogBuilder } from "../../checker/feed/log-builder.js";
import { certifiedRefutation, Refusal, SealedFormula } from "../../checker/kernel/index.js";
import { KernelThread } from "../../checker/kernel/node/thread.js";
import { LiveCheck } from "../../checker/live/live-check.js";
import { startKernelThread } from "../../checker/node/threads.js";
import { DELETION } from "../../proof/steps/layout.js";
import { Origin } from "../../proof/steps/origin.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { scratch } from "../support/command.js";
import { endless, toFormula } from "../support/formulas.js";
import { projectPath } from "../support/paths.js";

const ints = (...numbers) => Int32Array.from(numbers);
const sealed = (clauses) => SealedFormula.of(toFormula(clauses));
const step = (origin, id, literals, hints) =>
  ints(origin, id, literals.length, hints.length, ...literals, ...hints);
const UNIT = step(Origin.deduced, 4, [1], [1, 2]);
const EMPTY = step(Origin.refutation, 5, [], [4, 3]);
const LIE = step(Origin.swept, 4, [1], [1]);

const BUILD = projectPath("dist");
const hasThreads = availableParallelism() > 1;
const inTurns = (task, signal) => runInTurns(task, signal);

/** A long run has its thread, or has given up on one, by the time this settles. */
async function begin({ isLong, folder }) {
  threadEntries.folder = folder;
  const check = new LiveCheck(startKernelThread);
  onTestFinished(() => check.close());
  const formula = sealed([[1, 2], [1, -2], [-1]]);
  check.extend(formula, 1);
  while (isLong && check.place === "undecided") await sleep(10).then(() => runToEnd(check.keepUp()));
  return { check, formula };
}

describe.for([
  { name: "a short run", isLong: false, folder: BUILD, isHere: true },
  { name: "a long run", isLong: true, folder: BUILD, isHere: !hasThreads },
  { name: "a long run that gets no thread", isLong: true, folder: "./missing", isHere: true },
])("$name", (run) => {
  test("is certified from steps that were only lent, on the thread that suits it", async () => {
    const { check, formula } = await begin(run);
    for (const log of [UNIT.slice(), EMPTY.slice()]) {
      check.take(log);
      log.fill(0);
    }
    // Without an event loop, as in `solveSync`.
    expect(certifiedRefutation(formula, runToEnd(check.refute(ints(), 0))).certified).toBe(true);
    expect(check.checker.kernels instanceof KernelThread).toBe(!run.isHere);
  });

  test("takes later clauses and assumptions, and its evidence covers no earlier formula", async () => {
    const { check, formula } = await begin(run);
    const grown = formula.with(ints(-3, -4, 0)).assuming(ints(4, 3, 9));
    check.extend(grown, 4);
    const evidence = await inTurns(check.refute(ints(4, 3), 4));
    expect(certifiedRefutation(grown, evidence).core).toEqual(ints(4, 3));
    expect(() => certifiedRefutation(formula.assuming(ints(4, 3)), evidence)).toThrow(
      "not about this formula",
    );
    await expect(inTurns(check.refute(ints(4), 4))).rejects.toThrow("do not falsify the clause");
  });

  test("refutes a constraint from lemmas and unused clauses, and its evidence covers no other", async () => {
    const { check, formula } = await begin(run);
    const question = formula.with(ints(-3, -4, 0)).assuming(ints(3), ints(1, 4, -2));
    check.extend(question, 4);
    check.take(step(Origin.deduced, 5, [2], [3, 1]));
    const evidence = await inTurns(check.refuteConstraint(ints(3), ints(3, 5, 4)));
    expect(certifiedRefutation(question, evidence).core).toEqual(ints(3));
    expect(() => certifiedRefutation(question.assuming(ints(3)), evidence)).toThrow("rests on a constraint");
    await expect(inTurns(check.refuteConstraint(ints(), ints(3, 5)))).rejects.toThrow("do not falsify 4");
  });

  test("gives the kernel only the clauses that are cited, each once", async () => {
    const { check } = await begin(run);
    await inTurns(check.finish());
    const loaded = [];
    const { postponed } = check.checker.feed;
    const { loadCited } = postponed;
    postponed.loadCited = (starts, codes) => {
      loaded.push(...starts);
      loadCited(starts, codes);
    };
    for (const log of [step(Origin.deduced, 4, [2], [3, 1]), step(Origin.deduced, 5, [2], [3, 1])])
      check.take(log);
    check.take(ints(DELETION, 2));
    await inTurns(check.finish());
    expect(loaded).toEqual([6, 0]);
  });

  test("may cite a clause after a deletion in the same batch has freed a place", async () => {
    const { check, formula } = await begin(run);
    check.take(ints(...UNIT, DELETION, 1, DELETION, 2, ...EMPTY));
    expect(certifiedRefutation(formula, await inTurns(check.refute(ints(), 0))).certified).toBe(true);
  });

  test.each([
    ["cites a clause that it has deleted unused", [DELETION, 2, ...UNIT], "hint 2: no live clause"],
    ["deletes an unused clause twice", [DELETION, 2, DELETION, 2], "clause 2 is deleted, but it is not live"],
    ["takes the id of an unused clause", step(Origin.deduced, 3, [1], [1, 2]), "belongs to a live clause"],
    [
      "misses an unused RAT candidate",
      step(Origin.factored, 4, [2], []),
      "RAT may not be on a variable of the formula",
    ],
  ])("is refused if it %s", async (_, log, reason) => {
    const { check } = await begin(run);
    check.take(Int32Array.from(log));
    await expect(inTurns(check.finish())).rejects.toThrow(reason);
  });

  test("is no refutation without the empty clause", async () => {
    const { check } = await begin(run);
    check.take(UNIT);
    await expect(inTurns(check.refute(ints(), 0))).rejects.toThrow("without the empty clause");
  });

  test.each([
    ["a refutation", (check) => check.refute(ints(), 0)],
    ["no refutation", (check) => check.finish()],
  ])("that claims %s is refused after a false step, which names the technique", async (_, end) => {
    const { check } = await begin(run);
    const refusal = await (async () => {
      for (const log of [LIE, UNIT, EMPTY]) check.take(log);
      await inTurns(end(check));
    })().catch((error) => error);
    expect(refusal).toBeInstanceOf(Refusal);
    expect(refusal).toMatchObject({ step: 4, reason: expect.stringContaining("technique: swept") });
  });
});

test("without a thread, steps are checked in batches during the search, and then dropped", async () => {
  const { check } = await begin({ isLong: true, folder: "./missing" });
  const takeUnits = (firstId) => {
    for (let id = firstId; id < firstId + 80_000; id++) {
      check.take(step(Origin.deduced, id, [1], [1, 2]));
      runToEnd(check.keepUp());
    }
  };
  takeUnits(10);
  expect(check.journal.words).toBeLessThan(300_000);
  check.take(LIE);
  expect(() => takeUnits(100_000)).toThrow("technique: swept");
});

test("a long log is checked a page at a time, and its pages are used again", () => {
  const check = new LiveCheck();
  check.extend(sealed([[1, 2], [1, -2], [-1]]), 1);
  const submitLog = vi.spyOn(Checker.prototype, "submitLog");
  onTestFinished(() => submitLog.mockRestore());
  const log = new LogBuilder();
  for (let id = 4; id < 20_004; id++) {
    log.add(id, ints(1), ints(1, 2));
    log.delete(id);
  }
  const buffersOfRound = () => {
    submitLog.mockClear();
    check.take(log.view());
    runToEnd(check.finish());
    const pages = submitLog.mock.calls.map(([page]) => page);
    expect(Math.max(...pages.map(({ length }) => length))).toBeLessThan(log.size / 4);
    return new Set(pages.map(({ buffer }) => buffer));
  };
  const [first, second] = [buffersOfRound(), buffersOfRound()];
  expect(check.checker.checkedLemmas).toBe(40_000);
  expect([...second].filter((buffer) => first.has(buffer)).length).toBeGreaterThan(second.size / 2);
});

test("steps do not pile up if the search never pauses for a batch", async () => {
  const { check } = await begin({ isLong: true, folder: "./missing" });
  check.take(LIE);
  const deletions = new Int32Array(1 << 20).fill(-1);
  expect(() => {
    for (let count = 0; count < 10; count++) check.take(deletions);
  }).toThrow("technique: swept");
});

test("an empty clause of the formula refutes it without a step", () => {
  const check = new LiveCheck();
  const formula = sealed([[1], [], [2]]);
  check.extend(formula, 1);
  expect(certifiedRefutation(formula, runToEnd(check.refute(ints(), 0))).certified).toBe(true);
});

test("a stop while the kernel takes in a large formula loses no clause", async () => {
  const check = new LiveCheck();
  const formula = sealed([...Array(40_000).fill([1, 2]), [3]]).assuming(ints(-3));
  check.extend(formula, 1);
  await expect(inTurns(check.finish(), AbortSignal.abort("stopped"))).rejects.toBe("stopped");
  expect(certifiedRefutation(formula, runToEnd(check.refute(ints(-3), 40_001))).core).toEqual(ints(-3));
});

describe.skipIf(!hasThreads)("the kernel's thread", () => {
  test.each([
    ["while it checks", "parentPort.on('message', () => process.exit(0));"],
    [
      "between two batches",
      "parentPort.once('message', () => { Atomics.add(done, 0, 1); process.exit(0); });",
    ],
  ])("is a fault, and no wait for ever, if it exits %s", async (_, code) => {
    const source = `const { parentPort, workerData: { done } } = require("node:worker_threads"); ${code} done[0] = 0;`;
    const refuting = async () => {
      const { check } = await begin({ isLong: true, folder: dirname(scratch()("kernel-worker.js", source)) });
      await inTurns(check.refute(ints(), 0));
    };
    await expect(refuting()).rejects.toThrow("thread ended");
  });

  test.each([
    ["says nothing", ""],
    ["only reports on steps", "messages.postMessage({ reply: { lemmas: 0, ratSteps: [] } });"],
    ["names another formula", "messages.postMessage({ reply: { length: 3, core: new Int32Array(0) } });"],
  ])("yields no evidence if it %s", (_, code) => {
    const source = `
      const { parentPort, workerData: { done, messages } } = require("node:worker_threads");
      parentPort.on("message", ({ kind }) => { if (kind === "refute") { ${code} } Atomics.add(done, 0, 1); });
      done[0] = 0;`;
    threadEntries.folder = dirname(scratch()("kernel-worker.js", source));
    const thread = new KernelThread();
    onTestFinished(() => thread.close());
    thread.grow(sealed([[1]]));
    expect(() => runToEnd(thread.refute(ints(), ints(0)))).toThrow("has not vouched for this formula");
  });

  test("gets only whole clauses of the formula, and its evidence is about all of that", () => {
    threadEntries.folder = BUILD;
    const formula = sealed([[1, 2], [], [3]]);
    function started() {
      const thread = new KernelThread();
      onTestFinished(() => thread.close());
      thread.grow(formula);
      thread.reserve(16, 4);
      return thread;
    }
    const thread = started();
    expect(() => thread.load(2, ints(1), () => {})).toThrow("do not begin with a clause");
    expect(() => thread.loadListed(ints(2), ints(1), () => {})).toThrow("do not begin with a clause");
    thread.loadListed(ints(3), ints(1), () => {});
    expect(certifiedRefutation(formula, runToEnd(thread.refute(ints(), ints(1)))).certified).toBe(true);

    const cutShort = started();
    cutShort.loadListed(ints(0), ints(2), () => {});
    expect(() => runToEnd(cutShort.finish())).toThrow("lacks its 0");
  });

  test("is not started before the steps are many for the formula's size", async () => {
    const start = vi.fn();
    const check = new LiveCheck(start);
    check.extend(sealed(Array(1000).fill([1, 2, 3])), 1);
    check.busyMilliseconds = 1000;
    runToEnd(check.keepUp());
    expect(start).not.toHaveBeenCalled();
    for (let id = 1001; id < 1200; id++) check.take(step(Origin.deduced, id, [1, 2, 3], [1]));
    runToEnd(check.keepUp());
    expect(start).toHaveBeenCalledOnce();
  });

  test("takes over in the middle of an incremental run, and serves blocking calls too", async () => {
    const refute = vi.spyOn(KernelThread.prototype, "refute");
    threadEntries.folder = BUILD;
    const session = new Session({
      options: DEFAULT_OPTIONS,
      engine: "wasm",
      check: true,
      isIncremental: true,
      startKernelThread,
    });
    onTestFinished(() => session.close());
    let formula = sealed(endless().map((clause) => [...clause, 999]));
    for (let variable = 1000; refute.mock.calls.length === 0; variable++) {
      await inTurns(session.solve(formula.assuming(ints(-999)), { conflictLimit: 1000 }));
      formula = formula.with(ints(-variable, 0));
      const answer = runToEnd(session.solve(formula.assuming(ints(999, variable)), {}));
      expect(answer).toMatchObject({ status: "unsat", certified: true, core: ints(variable) });
    }
  });

  test("of a Solver from qedsat/node ends when the solver is dropped, and never holds the process", async () => {
    const script = `
      import { Solver } from ${JSON.stringify(projectPath("lib/node.js"))};
      const exits = [];
      process.on("worker", (worker) => exits.push(new Promise((resolve) => worker.once("exit", resolve))));
      async function used() {
        const solver = new Solver();
        solver.addClauses(${JSON.stringify(endless())});
        for (const before = exits.length; exits.length === before; ) await solver.solve({ timeLimit: 0.2 });
        return solver;
      }
      globalThis.kept = await used();
      await used().then(() => {});
      const collecting = setInterval(gc, 10);
      await exits[1];
      clearInterval(collecting);
      console.log(exits.length);`;
    const { stdout } = await execa(process.execPath, ["--expose-gc", scratch()("use.mjs", script)], {
      timeout: 60_000,
    });
    expect(stdout).toBe("2");
  });
});
