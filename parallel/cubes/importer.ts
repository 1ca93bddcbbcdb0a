// Hands other engines' lemmas to a worker's engine, in its own literals.

import { IntList } from "../../base/int-list.js";
import type { Task } from "../../base/task.js";
import { EXTENSION_RANGE } from "../../proof/steps/extensions.js";
import type { Run } from "../../solver/run/run.js";
import { RECORD_HEADER_WORDS } from "../../solver/search/exchange.js";
import { negated, positive } from "../../solver/state/literal.js";

export class Importer {
  /** How many deliveries the engine has imported. */
  imported = 0;
  private handedOver = 0;
  private waiting: Int32Array[] = [];
  /** The engine's variable for the first inherited extension variable. */
  private firstInherited = 0;

  constructor(private readonly run: Run) {}

  /**
   * To be called once, between loading the formula and the first search. Only a search of the whole formula holds on
   * to the lemmas: most of those from other cubes would just slow a cube's.
   */
  *inherit(records: Int32Array, isWholeFormula: boolean): Task<void> {
    let [lemmas, extensions] = [0, 0];
    for (const [, literals] of recordsIn(records)) {
      lemmas++;
      for (const literal of literals)
        extensions = Math.max(extensions, Math.abs(literal) - EXTENSION_RANGE + 1);
    }
    this.firstInherited = yield* this.run.perform((engine) =>
      engine.inherit(isWholeFormula ? lemmas : 0, extensions),
    );
    yield* this.run.perform(() => this.handOver([records]));
  }

  receive(records: Int32Array): void {
    this.waiting.push(records);
  }

  /** To be called between two slices, once the steps of the first have been taken. */
  poll(): void {
    if (this.run.engine.hasImports()) return;
    // This comes first, since the poll is repeated if the engine runs out of memory in it.
    if (this.waiting.length > 0) this.handOver(this.waiting);
    this.imported = this.handedOver;
    this.handedOver += this.waiting.length;
    this.waiting = [];
  }

  /** It leaves out a lemma with a variable that the engine lacks, as one that only a cube has named. */
  private handOver(deliveries: readonly Int32Array[]): void {
    const { engine } = this.run;
    const words = new IntList();
    for (const records of deliveries) {
      for (const [header, literals] of recordsIn(records)) {
        const own = literals.map((literal) => this.ownLiteral(literal));
        if (own.some((literal) => literal < 0)) continue;
        for (const word of header) words.push(word);
        for (const literal of own) words.push(literal);
      }
    }
    engine.inbox(words.size).set(words.view());
    engine.importClauses();
  }

  private ownLiteral(literal: number): number {
    const external = Math.abs(literal);
    const variable =
      external < EXTENSION_RANGE
        ? this.run.numbering.variableFor(external)
        : this.firstInherited + external - EXTENSION_RANGE;
    return literal < 0 ? negated(positive(variable)) : positive(variable);
  }
}

function* recordsIn(records: Int32Array): Generator<[header: Int32Array, literals: Int32Array]> {
  for (let at = 0; at + RECORD_HEADER_WORDS <= records.length && records[at + 2] >= 0; ) {
    const start = at + RECORD_HEADER_WORDS;
    const end = start + records[at + 2];
    yield [records.subarray(at, start), records.subarray(start, end)];
    at = end;
  }
}
