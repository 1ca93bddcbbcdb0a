// Wires up the passes that reason beyond resolution: counting and Gaussian elimination. Each run gets new stages, so
// their memory is freed when it ends.

import type { Cone } from "./learning/cone.js";
import type { Phases } from "./search/phases.js";
import type { Budget } from "./simplification/budget.js";
import { AtLeastFinder } from "./simplification/count/at-least.js";
import { AtMostOneFinder } from "./simplification/count/at-most-one.js";
import { BipartiteGraph } from "./simplification/count/bipartite-graph.js";
import { CliqueSearch } from "./simplification/count/clique-search.js";
import { Component } from "./simplification/count/component.js";
import { FarkasSearch } from "./simplification/count/farkas-search.js";
import { HallSearch } from "./simplification/count/hall-search.js";
import { HallViolator } from "./simplification/count/hall-violator.js";
import { MaxFlow } from "./simplification/count/max-flow.js";
import { PigeonholeProof } from "./simplification/count/pigeonhole-proof.js";
import { GaussianElimination } from "./simplification/parity/gauss.js";
import { XorFinder } from "./simplification/parity/xor-finder.js";
import type { Prover } from "./simplification/prover.js";
import { DecisionPath } from "./simplification/sums/decision-path.js";
import type { RunFactory } from "./simplification/sums/reasoning-pass.js";
import { ReasoningRun } from "./simplification/sums/reasoning-run.js";
import { ResidualFormula } from "./simplification/sums/residual-formula.js";
import type { Propagator } from "./state/propagate.js";
import type { State } from "./state/state.js";

export enum Method {
  Cliques,
  Counting,
  Parity,
}

export class Reasoning implements RunFactory {
  constructor(
    private readonly method: Method,
    private readonly state: State,
    private readonly propagator: Propagator,
    private readonly cone: Cone,
    private readonly phases: Phases,
    private readonly prover: Prover,
  ) {}

  newRun(budget: Budget): ReasoningRun {
    const state = this.state;
    const trail = state.trail;
    const path = new DecisionPath(trail, state.proof, this.propagator, this.cone, budget);
    const residual = new ResidualFormula(state.clauses, state.watches, trail, budget);
    const run = new ReasoningRun(budget, state.proof, path, state.statistics);
    if (this.method === Method.Parity) {
      const finder = new XorFinder(residual, budget);
      run.schedule(finder);
      run.schedule(new GaussianElimination(finder, run, trail, this.phases, state.statistics));
      return run;
    }
    const pigeonholeProof = new PigeonholeProof(state.clauses, trail, state.collector, path, this.prover);
    const violator = new HallViolator(state.options.countHoles, run, pigeonholeProof, state.statistics);
    if (this.method === Method.Counting) this.scheduleCounting(run, residual, violator);
    else run.schedule(new CliqueSearch(state.clauses, state.watches, trail.variables, violator, budget));
    return run;
  }

  private scheduleCounting(run: ReasoningRun, residual: ResidualFormula, violator: HallViolator): void {
    const budget = run.budget;
    const variables = this.state.trail.variables;
    const atLeast = new AtLeastFinder(residual, budget);
    const atMostOne = new AtMostOneFinder(residual, variables, budget);
    const graph = new BipartiteGraph(atLeast, atMostOne, residual, variables, budget);
    const component = new Component(atLeast, atMostOne, budget);
    run.schedule(atLeast);
    run.schedule(new HallSearch(atLeast, graph, new MaxFlow(graph, variables, budget), violator, budget));
    run.schedule(new FarkasSearch(atLeast, component, violator.minHoles, run, this.state.statistics));
  }
}
