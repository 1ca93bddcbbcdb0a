// Finds a minimal unsatisfiable core of a formula file.

import { isAbort } from "../../base/task.js";
import type { Chunks } from "../../checker/trim/extracts.js";
import { declaredDimacs } from "../../checker/trim/extracts.js";
import { Call, stoppedEarly } from "../call.js";
import type { DimacsOptions, SearchLimits } from "../options.js";
import { Session } from "../session.js";
import type { Result } from "../types.js";
import { readFormula } from "./formula-file.js";
import { threadedSettings } from "./settings.js";

/** With a core come its clauses as DIMACS, and the `clauseCount` of the whole formula. */
export async function coreOfFile(
  path: string,
  options: DimacsOptions & Pick<SearchLimits, "signal" | "conflictLimit">,
): Promise<Result & { readonly clauseCount?: number; dimacs?(): Chunks }> {
  const { signal, conflictLimit } = options;
  const call = new Call({ clauseCore: true, minimal: true, signal, conflictLimit });
  const session = new Session(threadedSettings({ keepProofs: true, rat: true }));
  try {
    const formula = await readFormula(path, options);
    const result = await call.run(call.solve(session, formula));
    if (result.status !== "unsat") return result;
    const ids = Int32Array.from(result.clauseCore ?? [], (index) => index + 1);
    return { ...result, clauseCount: formula.clauseCount, dimacs: () => declaredDimacs(formula.copy(), ids) };
  } catch (error) {
    if (!isAbort(error, call.deadline)) throw error;
    return stoppedEarly({}, call.deadline);
  } finally {
    session.close();
  }
}
