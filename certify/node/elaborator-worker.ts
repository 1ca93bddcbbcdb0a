// The entry of a thread that `elaborator-threads.ts` starts.

import { help } from "../../checker/file/shared/helpers.js";
import type { RankedSteps } from "../../checker/file/shared/pass.js";
import type { ElaboratorOrder } from "./elaborator-threads.js";
import { serveOrders } from "./order-thread.js";

serveOrders(({ task, thread }: ElaboratorOrder, reply: (steps: RankedSteps) => void) => {
  for (const steps of help(task, thread)) reply(steps);
});
