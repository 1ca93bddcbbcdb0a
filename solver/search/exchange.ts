// Trades learned clauses with other engines. The host carries them, as records of an id, the glue, the size and the
// literals. An imported clause is derived anew from the other engine's, so it can be deleted like any other.

import { Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import { ASSERTING, invariant, larger, smaller } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { FIRST_CLAUSE } from "../state/clauses.js";
import type { Collector } from "../state/collector.js";
import { variableOf } from "../state/literal.js";
import type { Proof } from "../state/proof.js";
import type { ReconstructionStack } from "../state/reconstruction.js";
import type { Trail } from "../state/trail.js";
import type { Watches } from "../state/watches.js";
import type { Statistics } from "../statistics.js";

export const RECORD_HEADER_WORDS = 3;
const MAX_EXPORTED_GLUE = 6;
const MAX_EXPORTED_SIZE = 40;
const IMPORTS_PER_TURN = 256;

export class Exchange {
  isExporting: boolean = false;
  /** With the engine's own ids, and literals as the proof numbers them. */
  readonly exports: IntStack = new IntStack();
  /** With ids of the stitched proof, and the engine's literals. */
  readonly imports: IntStack = new IntStack();
  private nextImport: i32 = 0;
  /** Clauses up to this id, and so many root literals, have had their turn to be exported. */
  private offeredId: i32 = 0;
  private offeredUnits: i32 = 0;
  /** Where the clauses after that id begin, unless a collection has moved them since. */
  private cursor: i32 = FIRST_CLAUSE;
  private collections: i32 = 0;
  private readonly clause: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly collector: Collector,
    private readonly reconstruction: ReconstructionStack,
    private readonly statistics: Statistics,
  ) {}

  hasImports(): boolean {
    return this.imports.size > 0;
  }

  /** Offers the units and the good learned clauses that are new since the last call. */
  exportNew(): void {
    if (!this.isExporting) return;
    const clauses = this.clauses;
    for (; this.offeredUnits < this.trail.rootSize(); this.offeredUnits++) {
      const literal = this.trail.literals[this.offeredUnits];
      this.clause.clear();
      this.clause.push(literal);
      this.offer(this.trail.unitId(variableOf(literal)), 1);
    }
    if (this.collections !== this.collector.collections) this.cursor = clauses.firstLearned;
    for (let ref = this.cursor; ref < clauses.end; ref = clauses.next(ref)) {
      const isGood =
        clauses.size(ref) === 2 || (clauses.isLearned(ref) && clauses.glue(ref) <= MAX_EXPORTED_GLUE);
      if (!isGood || clauses.isGarbage(ref) || clauses.size(ref) > MAX_EXPORTED_SIZE) continue;
      clauses.copyLiterals(ref, this.clause);
      this.offer(clauses.id(ref), larger(1, clauses.glue(ref)));
    }
    this.skipOffers();
  }

  /** To be called at the root level. */
  importSome(): void {
    if (ASSERTING) invariant(this.trail.decisionLevel === 0, "clauses are imported at the root");
    const imports = this.imports;
    this.exportNew();
    for (let count = 0; count < IMPORTS_PER_TURN && this.nextImport < imports.size; count++) {
      const start = this.nextImport + RECORD_HEADER_WORDS;
      this.clause.resize(imports.get(start - 1));
      for (let index = 0; index < this.clause.size; index++)
        this.clause.set(index, imports.get(start + index));
      this.nextImport = start + this.clause.size;
      this.statistics.ticks += 2 + (this.clause.size >> 2);
      if (!this.proof.isRefuted && this.isUsable())
        this.adopt(imports.get(start - 3), imports.get(start - 2));
    }
    this.skipOffers();
    if (this.nextImport < imports.size) return;
    imports.clear();
    this.nextImport = 0;
  }

  private skipOffers(): void {
    this.offeredId = this.proof.latestId;
    this.offeredUnits = this.trail.rootSize();
    this.cursor = this.clauses.end;
    this.collections = this.collector.collections;
  }

  /** An extension variable means nothing to another engine, and all of them have the input clauses. */
  private offer(id: i32, glue: i32): void {
    const clause = this.clause;
    const variables = this.proof.variables;
    if (id <= this.offeredId || id <= this.proof.inputs) return;
    for (let index = 0; index < clause.size; index++)
      if (variables.isExtension(variableOf(clause.get(index)))) return;
    this.exports.push(id);
    this.exports.push(glue);
    this.exports.push(clause.size);
    for (let index = 0; index < clause.size; index++)
      this.exports.push(variables.externalLiteral(clause.get(index)));
  }

  private isUsable(): boolean {
    for (let index = 0; index < this.clause.size; index++)
      if (this.reconstruction.isInactive(variableOf(this.clause.get(index)))) return false;
    return !this.trail.satisfies(this.clause);
  }

  /** The other engine's clause enters the arena only briefly, so that the step can cite it. */
  private adopt(sourceId: i32, glue: i32): void {
    const clause = this.clause;
    const source = this.clauses.allocate(clause, sourceId, 0);
    let open = 0;
    for (let index = 0; index < clause.size; index++)
      if (!this.trail.isFalse(clause.get(index))) clause.set(open++, clause.get(index));
    clause.resize(open);
    const id = this.proof.derive(clause, source, Origin.imported);
    this.clauses.truncate(source);
    if (open === 1) this.trail.assignUnit(clause.get(0), id);
    if (open > 1) this.watches.attach(this.clauses.allocateLearned(clause, id, smaller(glue, open)));
  }
}
