// Gates over wires, and their clauses. Equal gates are one gate. A gate gets a variable only when a clause needs it,
// and clauses only in the directions that are needed, as in the encoding of Plaisted and Greenbaum.
//
// A wire is the number of a gate, negated for its complement. Invariant: the literal of a wire that has been asked
// for implies its function, and giving each variable its gate's value satisfies every clause that was not required.
// That holds between tasks, so a task must run to its end before the next begins.

import { IntList } from "../base/int-list.js";
import type { Task } from "../base/task.js";
import type { Linear } from "./stated.js";

export const TRUE_WIRE = 1;
export const FALSE_WIRE = -1;

type Gate =
  | { readonly kind: "input" }
  | { readonly kind: "and" | "xor" | "majority"; readonly inputs: readonly number[] }
  /** A conjunction of clauses, whose complement is never needed. */
  | { readonly kind: "clauses"; readonly clauses: readonly (readonly number[])[] }
  /** A function whose complement has a circuit of its own. Each is built when it is first needed. */
  | {
      readonly kind: "sides";
      readonly sides: readonly [ifTrue: Side, ifFalse: Side];
    };

/** A linear constraint on wires, and the way to build its circuit. */
export interface Side {
  meaning(): Linear;
  build(): Task<number>;
}

/** A linear constraint on literals. The clauses enforce it if its premise is true, or always if that is 0. */
export interface EncodedSum extends Linear {
  readonly premise: number;
}

/** A circuit's clauses at one moment, with what they were made from. */
export interface Encoded {
  readonly words: Int32Array;
  readonly variables: number;
  readonly hasSums: boolean;
  /** It takes time to list them. */
  sums(): EncodedSum[];
  /** Whether the variable only serves to encode a sum. */
  isInner(variable: number): boolean;
}

/** In place of a literal on which clauses depend. */
const ALWAYS = 0;

/** A longer disjunction is worth a variable, in case it is shared. */
const MAX_INLINED = 3;

/** About a millisecond's worth of steps and wires. A pause at every step would slow small problems. */
const WORK_BETWEEN_PAUSES = 2048;

export class Circuit {
  variables = 0;
  /** The clauses so far, each closed by 0. They are only ever appended. */
  readonly words = new IntList();
  private readonly gates: Gate[] = [{ kind: "input" }, { kind: "and", inputs: [] }];
  private readonly byShape = new Map<string, number>();
  private readonly variableOf = new Map<number, number>();
  private readonly wholeGates = new Set<number>();
  private readonly asked = new Set<number>();
  /** From a wire that has been required to the selector under which it last was. */
  private readonly required = new Map<number, number>();
  private readonly undefinedWires: number[] = [];
  private readonly enforced: { meaning: Side["meaning"]; premise: number }[] = [];
  /** By gate: whether a sum's circuit has made it. */
  private readonly isInnerGate: boolean[] = [];
  private readonly gateOfVariable = new IntList();
  private workSincePause = 0;

  /** Between tasks. It has only the sums whose wires all have variables. */
  snapshot(): Encoded {
    const [variables, count] = [this.variables, this.enforced.length];
    const literalOf = (wire: number): number => {
      const variable = this.variableOf.get(Math.abs(wire)) ?? Infinity;
      return variable <= variables ? Math.sign(wire) * variable : 0;
    };
    return {
      words: this.words.view(),
      variables,
      hasSums: count > 0,
      sums: () =>
        this.enforced.slice(0, count).flatMap(({ meaning, premise }) => {
          const { terms, least } = meaning();
          const literals = terms.map(([weight, wire]) => [weight, literalOf(wire)] as const);
          return literals.some(([, literal]) => literal === 0) ? [] : { terms: literals, least, premise };
        }),
      isInner: (variable) => this.isInnerGate[this.gateOfVariable.items[variable - 1]] === true,
    };
  }

  /** Counts a step of encoding that has handled so many wires. If it returns true, the caller yields. */
  isPauseDue(wires = 0): boolean {
    this.workSincePause += 1 + wires;
    if (this.workSincePause < WORK_BETWEEN_PAUSES) return false;
    this.workSincePause = 0;
    return true;
  }

  input(): number {
    const wire = this.gates.push({ kind: "input" }) - 1;
    this.newVariable(wire);
    return wire;
  }

  variableOfInput(wire: number): number {
    return this.variableOf.get(wire) as number;
  }

  /** 0 unless the wire is an input, or its complement. */
  literalOfInput(wire: number): number {
    return this.gates[Math.abs(wire)].kind === "input"
      ? Math.sign(wire) * this.variableOfInput(Math.abs(wire))
      : 0;
  }

  and(wires: readonly number[]): number {
    const inputs = new Set(wires);
    inputs.delete(TRUE_WIRE);
    if (inputs.has(FALSE_WIRE) || wires.some((wire) => inputs.has(-wire))) return FALSE_WIRE;
    if (inputs.size < 2) return [...inputs][0] ?? TRUE_WIRE;
    return this.gate("and", [...inputs]);
  }

  or(wires: readonly number[]): number {
    return -this.and(wires.map((wire) => -wire));
  }

  /** For two or three wires. Gates of different families are not shared. */
  xor(wires: readonly number[], family = 0): number {
    const inputs = new Set<number>();
    let sign = 1;
    for (const wire of wires) {
      if (wire < 0) sign = -sign;
      if (!inputs.delete(Math.abs(wire))) inputs.add(Math.abs(wire));
    }
    if (inputs.delete(TRUE_WIRE)) sign = -sign;
    return sign * (inputs.size < 2 ? ([...inputs][0] ?? FALSE_WIRE) : this.gate("xor", [...inputs], family));
  }

  majority(inputs: readonly [number, number, number], family: number): number {
    return this.gate("majority", [...inputs], family);
  }

  /** A number that is the same just for the same name. */
  family(name: string): number {
    return this.shared(`family ${name}`, { kind: "input" });
  }

  /** Far cheaper than `and` over `or`, but not shared, and never to be negated. So it is for the inside of `sides`. */
  allOf(given: readonly (readonly number[])[]): number {
    const clauses = given
      .filter((wires) => !wires.includes(TRUE_WIRE))
      .map((wires) => wires.filter((wire) => wire !== FALSE_WIRE));
    return clauses.length === 0 ? TRUE_WIRE : this.gates.push({ kind: "clauses", clauses }) - 1;
  }

  /** `shape` names the function. */
  sides(shape: string, ifTrue: Side, ifFalse: Side): number {
    return this.shared(shape, { kind: "sides", sides: [ifTrue, ifFalse] });
  }

  /** Keeps a gate from being opened into the clauses of others. Returns the wire. */
  whole(wire: number): number {
    this.wholeGates.add(Math.abs(wire));
    return wire;
  }

  /** A literal that implies the wire. */
  *literal(wire: number): Task<number> {
    const literal = this.ask(wire);
    if (this.isPauseDue()) yield;
    yield* this.defineAsked();
    return literal;
  }

  /** Adds clauses by which the wire holds, or does so if the selector is true. */
  *require(root: number, selector = ALWAYS): Task<void> {
    const wires = new Set([root]);
    for (const wire of wires) {
      const gate = this.gates[Math.abs(wire)];
      const earlier = this.required.get(wire);
      if (earlier === ALWAYS || earlier === selector) continue;
      // A gate is opened only once. Rules that each extend the last would otherwise repeat all that came before.
      if (earlier !== undefined) this.addClause(selector, [wire]);
      else if (gate.kind === "sides") wires.add(yield* this.enforce(gate.sides[wire > 0 ? 0 : 1], selector));
      else if (gate.kind === "clauses")
        for (const clause of this.clausesOf(wire, gate)) this.addClause(selector, clause);
      else if (gate.kind === "and" && wire > 0) for (const input of gate.inputs) wires.add(input);
      else this.addClause(selector, this.disjunctsOf(wire, Infinity));
      this.required.set(wire, selector);
      if (this.isPauseDue()) yield;
    }
    yield* this.defineAsked();
  }

  /** The caller must make the premise imply the wire that is returned. */
  private *enforce({ meaning, build }: Side, premise: number): Task<number> {
    const { gates, isInnerGate } = this;
    while (isInnerGate.length < gates.length) isInnerGate.push(false);
    const wire = yield* build();
    while (isInnerGate.length < gates.length) isInnerGate.push(true);
    this.enforced.push({ meaning, premise });
    return wire;
  }

  private newVariable(gate: number): number {
    this.variableOf.set(gate, ++this.variables);
    this.gateOfVariable.push(gate);
    return this.variables;
  }

  private gate(kind: "and" | "xor" | "majority", inputs: number[], family = 0): number {
    return this.shared(`${kind} ${family} ${inputs.sort((first, second) => first - second)}`, {
      kind,
      inputs,
    });
  }

  private shared(shape: string, gate: Gate): number {
    const wire = this.byShape.get(shape) ?? this.gates.push(gate) - 1;
    this.byShape.set(shape, wire);
    return wire;
  }

  /** The wires of which it is the disjunction, with small disjunctions among them opened too. */
  private disjunctsOf(wire: number, most: number): number[] {
    const gate = this.gates[Math.abs(wire)];
    if (gate.kind !== "and" || wire > 0 || gate.inputs.length > most) return [wire];
    if (most === MAX_INLINED && this.wholeGates.has(-wire)) return [wire];
    return gate.inputs.flatMap((input) =>
      most > MAX_INLINED ? this.disjunctsOf(-input, MAX_INLINED) : -input,
    );
  }

  private ask(wire: number): number {
    if (!this.asked.has(wire)) this.undefinedWires.push(wire);
    this.asked.add(wire);
    const variable = this.variableOf.get(Math.abs(wire)) ?? this.newVariable(Math.abs(wire));
    return Math.sign(wire) * variable;
  }

  private *defineAsked(): Task<void> {
    for (let wire = this.undefinedWires.pop(); wire !== undefined; wire = this.undefinedWires.pop()) {
      const gate = this.gates[Math.abs(wire)];
      const literal = this.ask(wire);
      const clauses =
        gate.kind === "sides"
          ? [[yield* this.enforce(gate.sides[wire > 0 ? 0 : 1], literal)]]
          : this.clausesOf(wire, gate);
      for (const wires of clauses) this.addClause(literal, wires);
      if (this.isPauseDue()) yield;
    }
  }

  /** Clauses over wires, which together say that this one holds. */
  private clausesOf(wire: number, gate: Exclude<Gate, { kind: "sides" }>): readonly (readonly number[])[] {
    const sign = Math.sign(wire);
    switch (gate.kind) {
      case "input":
        return [];
      case "clauses":
        if (wire < 0) throw new Error("a conjunction of clauses has been negated");
        return gate.clauses;
      case "and":
        return wire > 0
          ? gate.inputs.map((input) => this.disjunctsOf(input, MAX_INLINED))
          : [this.disjunctsOf(wire, Infinity)];
      case "majority":
        return gate.inputs.map((_, left) =>
          gate.inputs.filter((_, index) => index !== left).map((input) => sign * input),
        );
      case "xor": {
        const signed = gate.inputs.reduce<number[][]>(
          (clauses, input) =>
            clauses.flatMap((clause) => [
              [...clause, input],
              [...clause, -input],
            ]),
          [[]],
        );
        // A clause forbids the values in which just its negated inputs are true.
        return signed.filter(
          (clause) => clause.filter((input) => input < 0).length % 2 === (wire > 0 ? 0 : 1),
        );
      }
    }
  }

  /** If the premise is true, one of the wires holds. */
  private addClause(premise: number, wires: readonly number[]): void {
    if (premise !== ALWAYS) this.words.push(-premise);
    for (const wire of wires) this.words.push(this.ask(wire));
    this.words.push(0);
    this.workSincePause += wires.length;
  }
}
