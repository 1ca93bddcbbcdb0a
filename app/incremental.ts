// A formula that grows, with the session that solves it and the proofs behind its answers.

import { ArgumentError } from "../base/errors.js";
import { IntList } from "../base/int-list.js";
import type { Task } from "../base/task.js";
import { runToEnd } from "../base/task.js";
import { SealedFormula } from "../checker/kernel/index.js";
import { isLiteral, withClause, withClauses } from "../checker/kernel/readers/index.js";
import { Extracts, wholeDimacs } from "../checker/trim/extracts.js";
import { DEFAULT_FORMAT } from "../proof/formats.js";
import { joining } from "./bytes.js";
import type { Call } from "./call.js";
import type { CertificateOptions } from "./options.js";
import type { SolveSettings } from "./session.js";
import { Session } from "./session.js";
import { encodingOf } from "./settings.js";
import type { Certificate, Clauses, Literals, Result } from "./types.js";

export class Incremental {
  formula = SealedFormula.empty();
  declaredVariables = 0;
  isSolving = false;
  readonly session: Session;
  /** By the result that each backs. */
  readonly keptProofs = new WeakMap<object, Session["keptProof"]>();
  private readonly scratch = new IntList();

  constructor(settings: SolveSettings) {
    this.session = new Session({ ...settings, isIncremental: true });
  }

  addClause(clause: Literals): number {
    this.formula = withClause(this.formula, clause, this.scratch);
    return this.formula.clauseCount - 1;
  }

  addClauses(clauses: Clauses): void {
    this.formula = runToEnd(withClauses(this.formula, clauses));
    const { variables } = clauses as { variables?: unknown };
    if (isLiteral(variables)) this.declaredVariables = Math.max(this.declaredVariables, variables);
  }

  *solve(call: Call): Task<Result> {
    this.isSolving = true;
    try {
      const result = yield* call.solve(this.session, this.formula);
      if (result.status === "unsat") this.keptProofs.set(result, this.session.keptProof);
      return result;
    } finally {
      this.isSolving = false;
    }
  }

  certificate(result: object, { format = DEFAULT_FORMAT, binary }: CertificateOptions): Certificate {
    const kept = this.keptProofs.get(result);
    if (!kept)
      throw new ArgumentError(
        'certificate needs a result of this solver whose status is "unsat" or "optimal", and not a copy',
      );
    const { formula, proof } = runToEnd(kept.history.proofOf(kept.call));
    const extracts = new Extracts(formula, proof, proof.ratIds.length > 0);
    const steps = extracts.steps({ format, encoding: encodingOf(binary) });
    return { formula: runToEnd(joining(wholeDimacs(formula))), proof: runToEnd(joining(steps)) };
  }
}
