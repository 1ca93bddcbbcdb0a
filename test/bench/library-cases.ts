// The measurements of `library.ts`.

import { checkProof, type Result, Solver, solve } from "../../api/index.js";
import { below, distinctBelow, randomSign, range, seededRandom } from "../../spec/random.js";
import { pigeonhole, randomFormula } from "../support/formulas.js";

interface Figure {
  readonly label: string;
  readonly value: number;
  readonly unit: string;
  /** The target, which the value must stay under. */
  readonly bound?: number;
}

const COUNT = 10_000;
const BLOCK = 1000;
const MAX_CALL_MILLISECONDS = 0.2;
const MAX_GAP_MILLISECONDS = 50;
/** Garbage comes and goes in waves, so peaks are compared, and with some slack. */
const MAX_MEMORY_GROWTH = 1.25;
const MILLION = 1_000_000;

const easyFormula = () => randomFormula(1, 100, 300);

function requireCertified(result: Result): Result {
  if (!result.certified) throw new Error(`an answer is ${result.status}, and not certified`);
  return result;
}

async function calls(method: "solve" | "solveSync"): Promise<Figure[]> {
  const random = seededRandom(2);
  const queries = range(COUNT).map(() => ({
    assumptions: distinctBelow(random, 100, 1 + below(random, 15)).map((at) => randomSign(random, at + 1)),
  }));
  const solver = new Solver();
  solver.addClauses(easyFormula());
  const marks = [performance.now()];
  let refuted = 0;
  for (const [index, query] of queries.entries()) {
    const result = method === "solve" ? await solver.solve(query) : solver.solveSync(query);
    if (requireCertified(result).status === "unsat") refuted++;
    if ((index + 1) % BLOCK === 0) marks.push(performance.now());
  }
  const mean = (from: number, to: number) => (marks[to] - marks[from]) / (BLOCK * (to - from));
  const blocks = COUNT / BLOCK;
  const label = `${method}: a call, of ${COUNT} with ${refuted} unsatisfiable`;
  return [
    { label, value: mean(0, blocks), unit: "ms", bound: MAX_CALL_MILLISECONDS },
    { label: "  in the first thousand", value: mean(0, 1), unit: "ms" },
    { label: "  in the last thousand", value: mean(blocks - 1, blocks), unit: "ms", bound: mean(0, 1) },
  ];
}

/** The event loop never turns, so no finalizer can help. */
function memory(): Figure[] {
  const clauses = easyFormula();
  const peaks = [0, 0];
  const start = performance.now();
  for (let index = 0; index < COUNT; index++) {
    const solver = new Solver();
    solver.addClauses(clauses);
    if (requireCertified(solver.solveSync()).engine !== "wasm") throw new Error("WebAssembly ran out");
    const half = Math.floor((2 * index) / COUNT);
    if (index % 10 === 0) peaks[half] = Math.max(peaks[half], process.memoryUsage.rss() / 2 ** 20);
  }
  const each = (performance.now() - start) / COUNT;
  return [
    { label: `a solver made, used and dropped, of ${COUNT}`, value: each, unit: "ms" },
    { label: "  peak memory in the first half", value: peaks[0], unit: "MB" },
    { label: "  in the second half", value: peaks[1], unit: "MB", bound: MAX_MEMORY_GROWTH * peaks[0] },
  ];
}

async function gap(during: string, work: () => Promise<unknown>): Promise<Figure[]> {
  let [last, longest] = [performance.now(), 0];
  function note() {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }
  let watcher = setImmediate(function watch() {
    note();
    watcher = setImmediate(watch);
  });
  await work().finally(() => clearImmediate(watcher));
  note();
  return [{ label: `longest gap: ${during}`, value: longest, unit: "ms", bound: MAX_GAP_MILLISECONDS }];
}

/** Flat, since the collector's pauses over a million arrays would be the caller's doing. */
function millionClauses(variables: number): Int32Array {
  const random = seededRandom(3);
  return new Int32Array(4 * MILLION).map((_, at) =>
    at % 4 === 3 ? 0 : randomSign(random, 1 + below(random, variables)),
  );
}

export const CASES: Record<string, () => Figure[] | Promise<Figure[]>> = {
  calls: () => calls("solve"),
  "sync-calls": () => calls("solveSync"),
  memory,
  search: () => gap("a hard search", () => solve(pigeonhole(12), { timeLimit: 3 })),
  concurrent: () =>
    gap("eight searches at once", () =>
      Promise.all(range(8).map(() => solve(pigeonhole(12), { timeLimit: 2 }))),
    ),
  async check() {
    const clauses = pigeonhole(8);
    const result = await solve(clauses, { proof: "drat" });
    return gap("checking and trimming a DRAT proof", async () => {
      const proof = result.status === "unsat" ? result.proof : undefined;
      const { status } = await checkProof(clauses, proof ?? "", { trimmed: "lrat", clauseCore: true });
      if (status !== "verified") throw new Error(`the proof is ${status}`);
    });
  },
  "large-easy"() {
    const clauses = millionClauses(MILLION / 2);
    return gap("a million clauses, to a model", () => solve(clauses).then(requireCertified));
  },
  "large-hard"() {
    const clauses = millionClauses(MILLION / 5);
    return gap("a million clauses, a hard search", () => solve(clauses, { timeLimit: 6 }));
  },
  "large-later"() {
    const solver = new Solver();
    solver.solveSync();
    solver.addClauses(millionClauses(MILLION / 2));
    return gap("a million clauses after a first call", () => solver.solve().then(requireCertified));
  },
};
