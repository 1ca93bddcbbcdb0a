// A trail put into the engine's own structures, so that its analysis, minimization and shrinking
// can run outside a search. The engine's variable n is the trail's entry n, and true.

import { IntStack } from "../../wasm/int-stack.js";
import { Analyzer } from "../learning/analyze.js";
import { Derivation } from "../learning/derivation.js";
import { Shortener } from "../learning/shorten.js";
import { Tiers } from "../learning/tiers.js";
import type { Options } from "../options.js";
import { Clauses, IRREDUNDANT } from "../state/clauses.js";
import { ResolutionChain } from "../state/hints.js";
import { isNegative, negated, positive, variableOf } from "../state/literal.js";
import { Proof } from "../state/proof.js";
import { Trail } from "../state/trail.js";
import { newStatistics } from "../statistics.js";
import type { TrailEntry } from "./trace.js";

type Literals = readonly number[];

/** Uses the literals of the entries. Clauses must be false, and are returned in the order of assignment. */
export class LoadedTrail {
  readonly clauses = new Clauses(0, 0);
  private readonly trail: Trail;
  private readonly statistics = newStatistics();
  private readonly derivation: Derivation;
  private readonly variables = new Map<number, number>();

  /** The entries must be a valid trail. */
  constructor(private readonly entries: readonly TrailEntry[]) {
    const trail = new Trail();
    trail.grow(entries.length);
    this.trail = trail;
    const proof = new Proof(this.clauses, trail, this.statistics);
    this.derivation = new Derivation(this.clauses, proof, new ResolutionChain(), false);
    for (const [variable, { literal, reason }] of entries.entries()) {
      this.variables.set(literal, variable);
      if (reason === undefined) trail.decide(positive(variable));
      else {
        let level = 0;
        for (const other of reason) if (other !== literal) level = Math.max(level, this.levelOf(other));
        trail.assign(positive(variable), level, this.allocate(reason));
      }
    }
  }

  /** The first-UIP clause. */
  deduce(conflict: Literals): number[] {
    const analyzer = new Analyzer(this.clauses, this.trail, new Tiers());
    const ref = this.allocate(conflict);
    const deduced = new IntStack();
    const level = analyzer.levelOf(ref);
    if (level > 0) analyzer.deduce(ref, level, deduced);
    return this.decode(deduced);
  }

  /** One shortener serves clause after clause, as in a search. Like analysis, it drops root literals. */
  shortener(options: Options): (clause: Literals) => number[] {
    const shortener = new Shortener(this.clauses, this.trail, this.derivation, options, this.statistics);
    return (clause) => {
      const literals = this.encode(clause.filter((literal) => this.levelOf(literal) > 0));
      shortener.shorten(literals);
      return this.decode(literals);
    };
  }

  private levelOf(falseLiteral: number): number {
    return this.trail.level(this.variables.get(-falseLiteral) as number);
  }

  private allocate(clause: Literals): number {
    return this.clauses.allocate(this.encode(clause), 0, IRREDUNDANT);
  }

  private encode(clause: Literals): IntStack {
    const literals = new IntStack();
    for (const literal of new Set(clause)) {
      const isTrue = this.variables.has(literal);
      const assigned = positive(this.variables.get(isTrue ? literal : -literal) as number);
      literals.push(isTrue ? assigned : negated(assigned));
    }
    return literals;
  }

  private decode(literals: IntStack): number[] {
    const inOrder = literals.items.slice(0, literals.size).sort();
    return Array.from(
      inOrder,
      (literal) => (isNegative(literal) ? -1 : 1) * this.entries[variableOf(literal)].literal,
    );
  }
}
