// The entry of a kernel's thread. It carries out the orders of `thread.ts`.

import type { SealedFormula } from "../formula.js";
import { sealPool } from "../formula.js";
import type { Report } from "../kernel.js";
import { Kernel } from "../kernel.js";
import { ClausePool } from "../proved/clause-pool.js";
import { provenCore, Refutation } from "../refutation.js";
import { serveOrders } from "./order-thread.js";
import type { Order, Reply } from "./thread.js";

// The first order gives both.
let formula: SealedFormula;
let kernel: Kernel;
/** After a fault this kernel is out of step with the others of its team, so that is its report on all later steps. */
let refused: Report | undefined;

function begin(expectedWords: number): void {
  // Room costs no memory until it is used, and spares the formula any copy as it grows.
  const pool = new ClausePool();
  pool.reserve(expectedWords);
  formula = sealPool(pool, 0);
  kernel = new Kernel(formula);
}

/** The formula refuses words that end inside a clause. */
function load(clauses: Int32Array, codes: Int32Array): Report {
  const start = formula.length;
  formula = formula.with(clauses);
  kernel.grow(formula);
  return kernel.load(start, codes);
}

function noted(report: Report): Report {
  if (report.fault) refused = report;
  return report;
}

function refute(assumptions: Int32Array, claim: Int32Array, constraint: Int32Array | undefined): Reply {
  const evidence = kernel.refute(assumptions, claim, constraint);
  if (!(evidence instanceof Refutation)) return evidence;
  const core = provenCore(evidence, formula.assuming(assumptions, constraint));
  return { length: formula.length, core, constraint };
}

serveOrders((order: Order, reply: (reply: Reply) => void) => {
  switch (order.kind) {
    case "begin":
      return begin(order.expectedWords);
    case "reserve":
      return kernel.reserve(order.words, order.indices);
    case "load":
      return reply(noted(load(order.clauses, order.codes)));
    case "take": {
      const report = refused ?? noted(kernel.take(order.steps, order.checks));
      return order.checks ? reply(report) : undefined;
    }
    case "refute":
      return reply(refute(order.assumptions, order.claim, order.constraint));
  }
});
