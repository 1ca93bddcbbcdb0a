// Wires up the passes that reason beyond resolution: counting and Gaussian elimination. Each run gets new jobs, so
// their memory is freed when it ends.

import type { Cone } from "./learning/cone.js";
import type { Phases } from "./search/phases.js";
import type { Budget } from "./simplification/budget.js";
import { AtMostOneFinder } from "./simplification/count/at-most-one.js";
import { CliqueSearch } from "./simplification/count/cliques.js";
import { Cluster } from "./simplification/count/cluster.js";
import { Combiner } from "./simplification/count/combine.js";
import { Demands } from "./simplification/count/demands.js";
import { Flow } from "./simplification/count/flow.js";
import { HallSearch } from "./simplification/count/hall.js";
import { Network } from "./simplification/count/network.js";
import { PigeonProof } from "./simplification/count/pigeon-proof.js";
import { Shortage } from "./simplification/count/shortage.js";
import { Gauss } from "./simplification/parity/gauss.js";
import { XorFinder } from "./simplification/parity/xor-finder.js";
import type { Prover } from "./simplification/prover.js";
import { Inquiry } from "./simplification/sums/inquiry.js";
import type { InquiryMaker } from "./simplification/sums/inquiry-pass.js";
import { Path } from "./simplification/sums/path.js";
import { Residual } from "./simplification/sums/residual.js";
import type { Propagator } from "./state/propagate.js";
import type { State } from "./state/state.js";

export enum Method {
  Cliques,
  Counting,
  Parity,
}

export class Reasoning implements InquiryMaker {
  constructor(
    private readonly method: Method,
    private readonly state: State,
    private readonly propagator: Propagator,
    private readonly cone: Cone,
    private readonly phases: Phases,
    private readonly prover: Prover,
  ) {}

  newInquiry(budget: Budget): Inquiry {
    const state = this.state;
    const trail = state.trail;
    const path = new Path(trail, state.proof, this.propagator, this.cone, budget);
    const residual = new Residual(state.clauses, state.watches, trail, budget);
    const inquiry = new Inquiry(budget, state.proof, path, state.statistics);
    if (this.method === Method.Parity) {
      const finder = new XorFinder(residual, budget);
      inquiry.schedule(finder);
      inquiry.schedule(new Gauss(finder, inquiry, trail, this.phases, state.statistics));
      return inquiry;
    }
    const pigeonProof = new PigeonProof(state.clauses, trail, state.collector, path, this.prover);
    const shortage = new Shortage(state.options.countHoles, inquiry, pigeonProof, state.statistics);
    if (this.method === Method.Counting) this.scheduleCounting(inquiry, residual, shortage);
    else inquiry.schedule(new CliqueSearch(state.clauses, state.watches, trail.variables, shortage, budget));
    return inquiry;
  }

  private scheduleCounting(inquiry: Inquiry, residual: Residual, shortage: Shortage): void {
    const budget = inquiry.budget;
    const variables = this.state.trail.variables;
    const demands = new Demands(residual, budget);
    const atMostOne = new AtMostOneFinder(residual, variables, budget);
    const network = new Network(demands, atMostOne, residual, variables, budget);
    const cluster = new Cluster(demands, atMostOne, budget);
    inquiry.schedule(demands);
    inquiry.schedule(
      new HallSearch(demands, network, new Flow(network, variables, budget), shortage, budget),
    );
    inquiry.schedule(new Combiner(demands, cluster, shortage.minHoles, inquiry, this.state.statistics));
  }
}
