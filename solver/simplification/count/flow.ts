// Meets a network's demands by augmenting paths. If one cannot be met, the demands and holes that its search reached
// violate Hall's condition: those holes are full, and those demands have no other literal to turn to.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Bytes } from "../../../wasm/target.js";
import { fittedBytes, newBytes } from "../../../wasm/target.js";
import { NO_LITERAL } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import type { Network } from "./network.js";
import { NONE } from "./network.js";
import type { Shortage } from "./shortage.js";

export class Flow {
  isStuck: boolean = false;
  /** By literal: 1 if it carries flow. */
  private isUsed: Bytes = newBytes(0);
  /** By hole: how many of its literals are used. */
  private readonly loads: IntStack = new IntStack();
  /** By demand and by hole: the literal through which the search reached it, or NO_LITERAL. */
  private readonly demandEntries: IntStack = new IntStack();
  private readonly holeEntries: IntStack = new IntStack();
  private readonly reachedDemands: IntStack = new IntStack();
  private readonly reachedHoles: IntStack = new IntStack();
  /** The demand whose turn it is, and how many of its literals are used. */
  private demand: i32 = 0;
  private met: i32 = 0;

  constructor(
    private readonly network: Network,
    private readonly variables: i32,
    private readonly budget: Budget,
  ) {}

  begin(): void {
    const demands = this.network.demands;
    this.isUsed = fittedBytes(this.isUsed, 2 * this.variables);
    for (let index = 0; index < demands.literals.size; index++) this.isUsed[demands.literals.get(index)] = 0;
    this.loads.refill(this.network.holes.count, 0);
    this.holeEntries.refill(this.network.holes.count, NO_LITERAL);
    this.demandEntries.refill(demands.count, NO_LITERAL);
    this.reachedDemands.clear();
    this.reachedHoles.clear();
    this.isStuck = false;
    this.demand = 0;
    this.met = 0;
  }

  /** Seeks one path. Returns whether there is more to do. */
  step(): boolean {
    this.isStuck = !this.augment();
    if (++this.met === this.network.demands.bound(this.demand)) {
      this.demand++;
      this.met = 0;
    }
    return !this.isStuck && this.demand < this.network.demands.count;
  }

  /** Once it is stuck. Each hole keeps only the literals of those demands. */
  describe(shortage: Shortage): void {
    const network = this.network;
    for (let index = 0; index < this.reachedDemands.size; index++)
      shortage.demands.addCopy(network.demands, this.reachedDemands.get(index));
    for (let index = 0; index < this.reachedHoles.size; index++) {
      const hole = this.reachedHoles.get(index);
      for (let at = 0; at < network.holes.size(hole); at++) {
        const literal = network.holes.literal(hole, at);
        if (network.demandOf(literal) !== NONE && this.isReached(network.demandOf(literal)))
          shortage.holes.literals.push(literal);
      }
      shortage.holes.close(network.holes.bound(hole));
    }
  }

  private isReached(demand: i32): boolean {
    return demand === this.reachedDemands.get(0) || this.demandEntries.get(demand) !== NO_LITERAL;
  }

  private augment(): boolean {
    const demands = this.network.demands;
    while (this.reachedDemands.size > 0) this.demandEntries.set(this.reachedDemands.pop(), NO_LITERAL);
    while (this.reachedHoles.size > 0) this.holeEntries.set(this.reachedHoles.pop(), NO_LITERAL);
    this.reachedDemands.push(this.demand);
    for (let next = 0; next < this.reachedDemands.size; next++) {
      const demand = this.reachedDemands.get(next);
      this.budget.chargeWords(2 + demands.size(demand));
      for (let index = 0; index < demands.size(demand); index++) {
        const literal = demands.literal(demand, index);
        if (this.isUsed[literal] === 1) continue;
        const hole = this.network.holeOf(literal);
        if (hole === NONE || this.loads.get(hole) < this.network.holes.bound(hole)) {
          this.useAlongPath(literal);
          return true;
        }
        if (this.holeEntries.get(hole) === NO_LITERAL) this.enterHole(hole, literal);
      }
    }
    return false;
  }

  /** A full hole gains room if a demand that uses it moves elsewhere. */
  private enterHole(hole: i32, through: i32): void {
    const holes = this.network.holes;
    this.holeEntries.set(hole, through);
    this.reachedHoles.push(hole);
    this.budget.chargeWords(holes.size(hole));
    for (let index = 0; index < holes.size(hole); index++) {
      const literal = holes.literal(hole, index);
      const demand = this.network.demandOf(literal);
      if (demand === NONE || this.isUsed[literal] === 0 || this.isReached(demand)) continue;
      this.demandEntries.set(demand, literal);
      this.reachedDemands.push(demand);
    }
  }

  private useAlongPath(last: i32): void {
    const network = this.network;
    if (network.holeOf(last) !== NONE)
      this.loads.set(network.holeOf(last), this.loads.get(network.holeOf(last)) + 1);
    for (let literal = last; ; ) {
      this.isUsed[literal] = 1;
      const freed = this.demandEntries.get(network.demandOf(literal));
      if (freed === NO_LITERAL) return;
      this.isUsed[freed] = 0;
      literal = this.holeEntries.get(network.holeOf(freed));
    }
  }
}
