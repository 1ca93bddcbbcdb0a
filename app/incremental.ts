// A formula that grows, with the session that solves it and the proofs behind its answers.

import { ArgumentError, LimitError } from "../base/errors.js";
import { IntList } from "../base/int-list.js";
import type { Task } from "../base/task.js";
import { runToEnd } from "../base/task.js";
import { SealedFormula } from "../checker/kernel/index.js";
import {
  copyLiterals,
  isLiteral,
  MAX_VARIABLE,
  notALiteral,
  withClause,
  withClauses,
} from "../checker/kernel/readers/index.js";
import { DEFAULT_FORMAT } from "../proof/formats.js";
import { joining } from "./bytes.js";
import type { Call } from "./call.js";
import { toArray } from "./call.js";
import { certificateOf } from "./certificate.js";
import type { ProofKeeper } from "./optimize.js";
import type { CertificateOptions } from "./options.js";
import type { SolveSettings } from "./session.js";
import { Session } from "./session.js";
import { encodingOf } from "./settings.js";
import type { Certificate, Clauses, Literals, Propagation, Result } from "./types.js";

export class Incremental {
  formula = SealedFormula.empty();
  declaredVariables = 0;
  isSolving = false;
  readonly session: Session;
  /** By the result that each backs. */
  readonly keptProofs = new WeakMap<object, ProofKeeper>();
  /** Its engine never searches, so what it implies does not depend on earlier calls. */
  private readonly propagating: Session;
  /** Whether `value` may read the session's model. */
  hasModel = false;
  /** The highest variable that a call has named, or `newVariable` has given. */
  private lastVariable = 0;
  private readonly scratch = new IntList();

  constructor(settings: SolveSettings) {
    this.session = new Session({ ...settings, isIncremental: true });
    this.propagating = new Session({
      ...this.session.settings,
      keepsHistory: false,
      startKernelThread: undefined,
    });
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

  newVariable(): number {
    const last = Math.max(this.lastVariable, this.declaredVariables, this.formula.maxVariable);
    if (last === MAX_VARIABLE) throw new LimitError(`there is no variable above ${MAX_VARIABLE}`);
    this.lastVariable = last + 1;
    return this.lastVariable;
  }

  value(literal: number): boolean {
    if (!isLiteral(literal)) throw notALiteral("the argument of value", literal);
    if (!this.hasModel)
      throw new ArgumentError('value needs a model, but the last solve did not end in "sat"');
    return this.session.value(literal);
  }

  propagate(given: Literals): Propagation {
    const assumptions = copyLiterals(given, "assumptions");
    this.noteVariables(assumptions);
    const implied = runToEnd(this.propagating.propagate(this.formula.assuming(assumptions)));
    return { conflict: !implied, implied: implied ? toArray(implied) : [] };
  }

  *solve(call: Call): Task<Result> {
    this.isSolving = true;
    this.noteVariables(call.assumptions);
    if (call.constraint) this.noteVariables(call.constraint);
    if (call.settings.phases) this.noteVariables(call.settings.phases);
    try {
      const result = yield* call.solve(this.session, this.formula);
      const { keptProof } = this.session;
      if (result.status === "unsat") this.keptProofs.set(result, () => keptProof);
      this.hasModel = result.status === "sat";
      return result;
    } finally {
      this.isSolving = false;
    }
  }

  certificate(result: object, { format = DEFAULT_FORMAT, binary }: CertificateOptions): Certificate {
    const kept = this.keptProofs.get(result)?.();
    if (!kept)
      throw new ArgumentError(
        'certificate needs a result of this solver whose status is "unsat", or of its minimize, and not a copy',
      );
    const { formula, proof } = certificateOf(kept, { format, encoding: encodingOf(binary) });
    return { formula: runToEnd(joining(formula)), proof: runToEnd(joining(proof)) };
  }

  /** `newVariable` gives none of these. */
  noteVariables(literals: ArrayLike<number>): void {
    for (let index = 0; index < literals.length; index++)
      this.lastVariable = Math.max(this.lastVariable, Math.abs(literals[index]));
  }
}
