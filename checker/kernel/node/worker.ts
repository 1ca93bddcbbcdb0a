// The entry of a kernel's thread. It carries out the orders of `thread.ts`.

import { SealedFormula } from "../formula.js";
import type { Report } from "../kernel.js";
import { Kernel } from "../kernel.js";
import { provenCore, Refutation } from "../refutation.js";
import { serveOrders } from "./order-thread.js";
import type { Order, Reply } from "./thread.js";

// The first order gives both.
let formula: SealedFormula;
let kernel: Kernel;
/** After a fault this kernel is out of step with the others of its team, so that is its report on all later steps. */
let refused: Report | undefined;

function grow(words: Int32Array<ArrayBuffer>): void {
  // The first clauses may be millions, so they are moved and not copied.
  formula = formula?.with(words) ?? SealedFormula.movedFrom(words.buffer, words.length);
  kernel ??= new Kernel(formula);
  kernel.grow(formula);
}

function noted(report: Report): Report {
  if (report.fault) refused = report;
  return report;
}

function refute(assumptions: Int32Array, claim: Int32Array): Reply {
  const evidence = kernel.refute(assumptions, claim);
  if (!(evidence instanceof Refutation)) return evidence;
  return { length: formula.length, core: provenCore(evidence, formula.assuming(assumptions)) };
}

serveOrders((order: Order, reply: (reply: Reply) => void) => {
  switch (order.kind) {
    case "grow":
      return grow(order.words);
    case "reserve":
      return kernel.reserve(order.words, order.indices);
    case "load":
      return reply(noted(kernel.load(order.start, order.codes)));
    case "load listed":
      return reply(noted(kernel.loadListed(order.starts, order.codes)));
    case "take": {
      const report = refused ?? noted(kernel.take(order.steps, order.checks));
      return order.checks ? reply(report) : undefined;
    }
    case "refute":
      return reply(refute(order.assumptions, order.claim));
  }
});
