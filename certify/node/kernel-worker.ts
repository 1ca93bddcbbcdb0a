// The entry of the thread that `kernel-thread.ts` starts.

import { runToEnd } from "../../base/task.js";
import { provenCore, Refusal, SealedFormula } from "../../checker/kernel/index.js";
import { InTurnCertifier } from "../certifier.js";
import type { Order } from "./kernel-thread.js";
import { serveOrders } from "./order-thread.js";

const certifier = new InTurnCertifier(() => "wasm");
let formula: SealedFormula | undefined;

serveOrders((order: Order) => {
  if (order.kind === "check") certifier.take(order.words);
  else if (order.kind === "extend") {
    formula = formula?.with(order.words) ?? SealedFormula.movedFrom(order.words.buffer, order.words.length);
    runToEnd(certifier.extend(formula, order.id));
  } else {
    if (!formula) throw new Refusal("there is no formula to refute");
    const asked = formula.assuming(order.words);
    provenCore(runToEnd(certifier.refute(order.words, order.id)), asked);
  }
});
