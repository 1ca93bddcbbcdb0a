// The entry of a thread that `elaborator-threads.ts` starts.

import { help } from "../file/shared/helpers.js";
import type { RankedSteps } from "../file/shared/pass.js";
import { serveOrders } from "../kernel/node/order-thread.js";
import type { ElaboratorOrder } from "./elaborator-threads.js";

serveOrders(({ task, thread }: ElaboratorOrder, reply: (steps: RankedSteps) => void) => {
  for (const steps of help(task, thread)) reply(steps);
});
