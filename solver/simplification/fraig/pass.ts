// The pass of circuit sweeping. It goes on while it succeeds, and substitution then applies what it has found.

import type { State } from "../../state/state.js";
import type { Pass } from "../agenda.js";
import { TICKS_PER_STEP } from "../agenda.js";
import { Budget } from "../budget.js";
import type { GateFinder } from "../gates/gate-finder.js";
import { expectedGates } from "../gates/gates.js";
import type { Occurrences } from "../occurrences.js";
import { Tag } from "../occurrences.js";
import type { Prover } from "../prover.js";
import { Circuit } from "./circuit.js";
import { Fraig, REWARD_TICKS } from "./fraig.js";

const SHARE: f64 = 0.05;
/** Finding the circuit and simulating it take about so many times the cost of the occurrence lists. */
const SETUP_COSTS: f64 = 7;
const FIRST_TICKS: f64 = 1e6;
/** Each size of window gets this much of what is left after finding the circuit. The rest is for simulation. */
const WINDOW_SHARE: f64 = 0.25;
const ITEMS_PER_STEP = 1024;

export class FraigPass implements Pass {
  private readonly budget: Budget;
  private runs: i32 = 0;
  /** Each run has its own, so that their memory is freed when it ends. */
  private circuit: Circuit | null = null;
  private fraig: Fraig | null = null;

  constructor(
    private readonly state: State,
    private readonly occurrences: Occurrences,
    private readonly finder: GateFinder,
    private readonly prover: Prover,
  ) {
    this.budget = new Budget(state.statistics, SHARE);
  }

  begin(): boolean {
    const setup = SETUP_COSTS * this.occurrences.cost();
    if (this.state.trail.isComplete() || (this.runs > 0 && this.budget.earned() < 2 * setup)) return false;
    this.budget.open(this.runs++ === 0 ? FIRST_TICKS + setup : 0);
    this.occurrences.begin(Tag.Signature);
    this.circuit = new Circuit(
      this.state.trail.variables,
      expectedGates(this.state.trail.unassigned()),
      this.occurrences,
      this.finder,
      this.state.statistics,
    );
    return true;
  }

  step(): boolean {
    const statistics = this.state.statistics;
    if (!this.occurrences.isReady()) {
      this.occurrences.build();
      return true;
    }
    const lastTick = statistics.ticks + TICKS_PER_STEP;
    const found = this.found();
    for (let item = 0; item < ITEMS_PER_STEP && statistics.ticks < lastTick; item++)
      if (this.state.proof.isRefuted || !this.work()) return this.end();
    this.budget.charge(ITEMS_PER_STEP >> 4);
    this.budget.extend(REWARD_TICKS * (this.found() - found));
    return this.budget.isSpent() ? this.end() : true;
  }

  /** Returns whether there is more. */
  private work(): boolean {
    const circuit = this.circuit as Circuit;
    const fraig = this.fraig;
    if (fraig) return fraig.step();
    if (!circuit.isReady()) circuit.build();
    else if (circuit.gates.end === 0) return false;
    else
      this.fraig = new Fraig(
        circuit,
        this.state,
        this.occurrences,
        this.prover,
        this.runs,
        WINDOW_SHARE * this.budget.left(),
      );
    return true;
  }

  private found(): f64 {
    return this.state.statistics.fraigUnits + this.state.statistics.fraigVariables;
  }

  private end(): boolean {
    this.circuit = null;
    this.fraig = null;
    this.budget.close(this.found());
    this.occurrences.end();
    return false;
  }
}
