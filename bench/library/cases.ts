// The cases of the library's benchmark. Each runs in a process of its own.

import { checkProof, type Result, Solver, solve } from "../../api/index.js";
import { toArray } from "../../app/call.js";
import { pigeonhole, randomFormula } from "../../spec/formulas.js";
import { below, distinctBelow, randomSign, range, seededRandom } from "../../spec/random.js";
import { median, processorMilliseconds } from "../common/figures.js";

export interface Figure {
  readonly label: string;
  readonly value: number;
  readonly unit: string;
  /** The target, which the value must stay under. */
  readonly bound?: number;
}

type Cases = Record<string, () => Figure[] | Promise<Figure[]>>;

const COUNT = 10_000;
const BLOCK = 1000;
const MAX_CALL_MILLISECONDS = 0.2;
const MAX_GAP_MILLISECONDS = 50;
/** Memory rises and falls with garbage collection, so peaks are compared, with some slack. */
const MAX_MEMORY_GROWTH = 1.25;

/** Processor time leaves out other processes, but counts V8's threads for compiling and collecting. */
const CLOCKS = { wall: () => performance.now(), cpu: processorMilliseconds };
let now = CLOCKS.wall;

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
  const marks = [now()];
  let refuted = 0;
  for (const [index, query] of queries.entries()) {
    const result = method === "solve" ? await solver.solve(query) : solver.solveSync(query);
    if (requireCertified(result).status === "unsat") refuted++;
    if ((index + 1) % BLOCK === 0) marks.push(now());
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
  const start = now();
  for (let index = 0; index < COUNT; index++) {
    const solver = new Solver();
    solver.addClauses(clauses);
    if (requireCertified(solver.solveSync()).engine !== "wasm") throw new Error("WebAssembly ran out");
    const half = Math.floor((2 * index) / COUNT);
    if (index % 10 === 0) peaks[half] = Math.max(peaks[half], process.memoryUsage.rss() / 2 ** 20);
  }
  const each = (now() - start) / COUNT;
  return [
    { label: `a solver made, used and dropped, of ${COUNT}`, value: each, unit: "ms" },
    { label: "  peak memory in the first half", value: peaks[0], unit: "MB" },
    { label: "  in the second half", value: peaks[1], unit: "MB", bound: MAX_MEMORY_GROWTH * peaks[0] },
  ];
}

async function gap(during: string, work: () => Promise<unknown>): Promise<Figure[]> {
  let [last, longest] = [now(), 0];
  function note() {
    longest = Math.max(longest, now() - last);
    last = now();
  }
  let watcher = setImmediate(function watch() {
    note();
    watcher = setImmediate(watch);
  });
  await work().finally(() => clearImmediate(watcher));
  note();
  return [{ label: `longest gap: ${during}`, value: longest, unit: "ms", bound: MAX_GAP_MILLISECONDS }];
}

/** One flat array, so that pauses to collect a million small arrays are not blamed on the library. */
function flatFormula(clauses: number, variables: number): Int32Array {
  const random = seededRandom(3);
  return new Int32Array(4 * clauses).map((_, at) =>
    at % 4 === 3 ? 0 : randomSign(random, 1 + below(random, variables)),
  );
}

function sizedCases(size: string, count: number): Cases {
  const label = `${count} clauses`;
  return {
    [`${size}-easy`]() {
      const clauses = flatFormula(count, count / 2);
      return gap(`${label}, to a model`, () => solve(clauses).then(requireCertified));
    },
    [`${size}-hard`]() {
      const clauses = flatFormula(count, count / 5);
      return gap(`${label}, a hard search`, () => solve(clauses, { timeLimit: 6 }));
    },
    [`${size}-later`]() {
      const solver = new Solver();
      solver.solveSync();
      solver.addClauses(flatFormula(count, count / 2));
      return gap(`${label} after a first call`, () => solver.solve().then(requireCertified));
    },
  };
}

/** Each call assumes a literal that the last model did not have. */
function easyCalls(): Figure[] {
  const [variables, count] = [100_000, 300];
  const solver = new Solver();
  solver.addClauses(flatFormula(2 * variables, variables));
  const random = seededRandom(4);
  let model: number[] = [];
  const times = range(count).map(() => {
    const assumptions = model.length > 0 ? [-model[below(random, model.length)]] : [];
    const start = now();
    const result = requireCertified(solver.solveSync({ assumptions }));
    if (result.status === "sat") model = result.model;
    return now() - start;
  });
  const flat = Int32Array.from(model);
  const copies = range(count).map(() => {
    const start = now();
    model = toArray(flat);
    return now() - start;
  });
  return [
    { label: `an easy call on ${variables} variables, the median`, value: median(times), unit: "ms" },
    { label: "  making its model's array alone", value: median(copies), unit: "ms" },
  ];
}

async function listing(): Promise<Figure[]> {
  const solver = new Solver();
  solver.addClauses(easyFormula());
  const start = now();
  let count = 0;
  for await (const _ of solver.models()) if (++count === COUNT) break;
  return [{ label: `a listed model, of ${count}`, value: (now() - start) / count, unit: "ms" }];
}

export const CASES: Cases = {
  "easy-calls": easyCalls,
  listing,
  calls: () => calls("solve"),
  "sync-calls": () => calls("solveSync"),
  memory,
  search: () => gap("a hard search", () => solve(randomFormula(1, 800, 3600), { timeLimit: 3 })),
  concurrent: () =>
    gap("eight searches at once", () =>
      Promise.all(range(8).map(() => solve(randomFormula(1, 800, 3600), { timeLimit: 2 }))),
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
  ...sizedCases("medium", 50_000),
  ...sizedCases("large", 1_000_000),
};

export function runCase(name: string, clock: keyof typeof CLOCKS): Figure[] | Promise<Figure[]> {
  now = CLOCKS[clock];
  return CASES[name]();
}
