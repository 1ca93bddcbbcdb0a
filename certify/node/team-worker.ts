// The entry of a thread that `kernel-team.ts` starts. It replies to each batch that it is to check.

import type { Report } from "../../checker/kernel/index.js";
import { Kernel, SealedFormula } from "../../checker/kernel/index.js";
import type { TeamOrder } from "./kernel-team.js";
import { serveOrders } from "./order-thread.js";

let kernel = new Kernel(SealedFormula.empty());
/** After a fault this kernel is out of step with the others, so that is its report on every later batch. */
let refused: Report | undefined;

serveOrders((order: TeamOrder, reply: (report: Report) => void) => {
  if (order.kind === "formula") kernel = new Kernel(SealedFormula.empty().with(order.words));
  else if (order.kind === "reserve") kernel.reserve(order.words, order.indices);
  else if (order.kind === "load") kernel.load(order.start, order.codes);
  else {
    const report = refused ?? kernel.take(order.steps, order.checks);
    if (report.fault) refused = report;
    if (order.checks) reply(report);
  }
});
