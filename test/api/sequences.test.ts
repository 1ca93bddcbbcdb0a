// Random sequences of calls on a Solver, held to a model that only remembers the clauses.

import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { ArgumentError, checkProof, parseDimacs, Solver, solveSync } from "../../api/index.js";
import { MAX_VARIABLE } from "../../checker/kernel/readers/limits.js";
import { withoutIneffective } from "../../solver/options.js";
import { range } from "../../spec/random.js";
import { bruteForce, randomFormula, satisfies } from "../support/formulas.js";
import { OPTION_VALUES } from "../support/pairwise.js";
import { forAllAsync } from "../support/property.js";
import { ENGINES, TINY_INTERVALS } from "../support/solving.js";

/** Small formulas fit one real slice. With slices of a tick, an abort can come between any two turns of the search. */
const slicing = vi.hoisted(() => ({ afterSlice: undefined }));
vi.mock("../../solver/host/start.js", async (original) => {
  const { startEngine } = await original();
  return {
    startEngine(...setup) {
      const engine = startEngine(...setup);
      const runSlice = engine.run.bind(engine);
      function run(ticks, ...rest) {
        const outcome = runSlice(slicing.afterSlice ? 1 : ticks, ...rest);
        slicing.afterSlice?.();
        return outcome;
      }
      return Object.assign(engine, { run });
    },
  };
});

const MAX_VARIABLES = 34;
const NAMINGS = {
  dense: (variable) => variable,
  sparse: (variable) => 1 + ((variable * 7919) % 100_003),
  huge: (variable) => (variable % 2 === 0 ? variable : MAX_VARIABLE + 1 - variable),
};

/** About ten batches of clauses reach the threshold. The last two variables are in none of them. */
function scripts({ variables, width, batch }) {
  const literal = fc
    .tuple(fc.noBias(fc.integer({ min: 1, max: variables + 2 })), fc.boolean())
    .map(([variable, isPositive]) => (isPositive ? variable : -variable));
  const step = (weight, kind, fields) => ({
    weight,
    arbitrary: fc.record({ kind: fc.constant(kind), ...fields }),
  });
  const rarely = (arbitrary) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, arbitrary);
  const steps = fc.oneof(
    step(10, "addBatch", {
      clauses: fc
        .tuple(fc.nat(), fc.constantFrom(variables, variables, variables - 3))
        .map(([seed, among]) => randomFormula(seed, among, batch, width)),
    }),
    step(3, "addOne", { clause: fc.array(literal, { minLength: 1, maxLength: 6 }) }),
    step(1, "addOne", { clause: fc.array(literal, { maxLength: 8 }) }),
    step(1, "refuse", { clause: fc.array(literal), bad: fc.constantFrom(0, 1.5, MAX_VARIABLE + 1) }),
    step(16, "solve", {
      assumptions: fc.array(literal, { maxLength: 5 }),
      /** So many of the last call's assumptions come first, which lets the engine keep their levels. */
      repeated: fc.nat(4),
      constraint: fc.option(fc.array(literal, { maxLength: 3 }), { nil: undefined, freq: 2 }),
      model: rarely(fc.boolean()),
      method: fc.constantFrom("solve", "solveSync"),
      abortAfter: rarely(fc.nat(60)),
      conflictLimit: rarely(fc.nat(4)),
      clauseCore: rarely(fc.boolean()),
    }),
    step(3, "propagate", { assumptions: fc.array(literal, { maxLength: 7 }) }),
    step(2, "activate", { clause: fc.array(literal, { maxLength: 3 }) }),
    step(2, "exportOne", { pick: fc.nat(), format: fc.constantFrom("drat", "lrat"), binary: fc.boolean() }),
  );
  const values = OPTION_VALUES.map(([name, choices]) => [name, fc.constantFrom(...choices)]);
  return fc.record({
    options: fc
      .tuple(fc.record(Object.fromEntries(values)), fc.constantFrom(TINY_INTERVALS, TINY_INTERVALS, {}))
      .map(([options, intervals]) => withoutIneffective({ ...options, ...intervals, profile: false })),
    naming: fc.constantFrom(...Object.keys(NAMINGS)),
    audit: fc.boolean(),
    steps: fc.array(steps, { maxLength: 70, size: "max" }),
  });
}

const units = (literals) => literals.map((literal) => [literal]);

/** The closure under unit propagation, or undefined for a conflict. */
function propagated(clauses) {
  const implied = new Set();
  for (let size = -1; size < implied.size; ) {
    size = implied.size;
    for (const clause of clauses) {
      const open = new Set(clause.filter((literal) => !implied.has(-literal)));
      if (open.size === 0) return undefined;
      if (open.size === 1) implied.add(...open);
    }
  }
  return implied;
}

class Player {
  clauses = [];
  results = [];
  refutations = [];
  lastAssumptions = [];
  retired = new Set();
  /** All that the solver has been given, or has given out. */
  variables = new Set();

  constructor({ options, naming, audit }, engine, isSatisfiable, seen) {
    this.solver = new Solver({ ...options, engine, audit: audit && engine === "js", keepProofs: true });
    this.named = (literals) =>
      literals.map((literal) => Math.sign(literal) * NAMINGS[naming](Math.abs(literal)));
    this.hasRoom = naming !== "huge";
    Object.assign(this, { engine, seen, rupOnly: !options.rat });
    // Retired selectors would soon be too many variables for brute force.
    this.isSatisfiable = (clauses) => isSatisfiable(clauses.filter((clause) => !this.retired.has(clause[0])));
  }

  addBatch({ clauses }) {
    this.solver.addClauses(clauses.map(this.named));
    this.clauses.push(...clauses.map(this.named));
  }

  addOne({ clause }) {
    expect(this.solver.addClause(this.named(clause))).toBe(this.clauses.length);
    this.clauses.push(this.named(clause));
  }

  refuse({ clause, bad }) {
    const literals = [...this.named(clause), bad];
    expect(() => this.solver.addClause(literals)).toThrow(ArgumentError);
    expect(() => this.solver.addClauses([[], literals])).toThrow(ArgumentError);
    expect(() => this.solver.solveSync({ assumptions: literals })).toThrow(ArgumentError);
  }

  /** As a model checker does: a clause under a new variable, one call that assumes that, and a unit that retires it. */
  async activate({ clause }) {
    if (!this.hasRoom) return;
    // The selector must not be a variable that a later step names.
    this.solver.propagate(this.named(range(MAX_VARIABLES).map((index) => index + 1)));
    const selector = this.solver.newVariable();
    for (const literal of [...this.clauses.flat(), ...this.variables])
      expect(selector).toBeGreaterThan(Math.abs(literal));
    const guarded = [-selector, ...this.named(clause)];
    this.solver.addClause(guarded);
    this.clauses.push(guarded);
    await this.ask({ method: "solveSync", assumptions: [selector] });
    this.solver.addClause([-selector]);
    this.clauses.push([-selector]);
    this.retired.add(-selector);
  }

  propagate({ assumptions: unnamed }) {
    const assumptions = this.named(unnamed);
    const { conflict, implied } = this.solver.propagate(assumptions);
    const expected = propagated([...this.clauses, ...units(assumptions)]);
    expect([conflict, implied.toSorted()]).toEqual([!expected, [...(expected ?? [])].sort()]);
    for (const literal of assumptions) this.variables.add(literal);
    this.seen.add(conflict ? "a conflict by propagation" : `implied: ${implied.length > assumptions.length}`);
  }

  solve({ assumptions, repeated, constraint, ...rest }) {
    this.lastAssumptions = [...this.lastAssumptions.slice(0, repeated), ...this.named(assumptions)].slice(
      0,
      5,
    );
    return this.ask({
      ...rest,
      assumptions: this.lastAssumptions,
      constraint: constraint && this.named(constraint),
    });
  }

  async ask({ method, abortAfter, conflictLimit, clauseCore, assumptions, constraint, model }) {
    for (const literal of [...assumptions, ...(constraint ?? [])]) this.variables.add(literal);
    const controller = new AbortController();
    let slices = 0;
    if (abortAfter !== undefined) slicing.afterSlice = () => slices++ === abortAfter && controller.abort();
    const options = { assumptions, constraint, model, conflictLimit, clauseCore, signal: controller.signal };
    const result = await (async () => this.solver[method](options))().finally(() => {
      slicing.afterSlice = undefined;
    });

    const { engine, ...alike } = result;
    const conflicts = result.statistics.conflicts - (this.results.at(-1)?.statistics.conflicts ?? 0);
    this.results.push(alike);
    expect(engine).toBe(this.engine);
    expect(result.certified).toBe(result.status !== "unknown");
    expect(conflicts).toBeLessThanOrEqual(conflictLimit ?? Infinity);
    if (conflicts > 0) this.seen.add(`${result.reason ?? result.status} after conflicts`);
    if (result.status !== "sat") expect(() => this.solver.value(1)).toThrow(ArgumentError);
    if (result.status === "sat") this.judgeModel(result, options);
    else if (result.status === "unsat") this.judgeCores(result, options);
    else if (result.reason === "aborted") expect(controller.signal.aborted).toBe(true);
    else expect([result.reason, conflicts]).toEqual(["conflict limit", conflictLimit]);
  }

  judgeModel(result, { assumptions, constraint, model: wantsModel = true }) {
    const asked = [...this.clauses, ...units(assumptions), ...(constraint ? [constraint] : [])];
    const isTrue = (literal) => this.solver.value(literal);
    expect("model" in result).toBe(wantsModel);
    expect(asked.filter((clause) => !clause.some(isTrue))).toEqual([]);
    expect(asked.flat().filter((literal) => isTrue(literal) === isTrue(-literal))).toEqual([]);
    this.seen.add(
      `a model ${wantsModel ? "as an array" : "by its values"}${constraint ? " under a constraint" : ""}`,
    );
    if (!wantsModel) return;
    const { model } = result;
    expect(model.filter((literal) => !isTrue(literal))).toEqual([]);
    const variables = new Set(model.map(Math.abs));
    expect(satisfies(asked, model)).toBe(true);
    expect(model.map(Math.abs)).toEqual([...variables].sort((a, b) => a - b));
    expect(asked.flat().filter((literal) => !variables.has(Math.abs(literal)))).toEqual([]);
  }

  judgeCores(result, { assumptions, constraint, clauseCore }) {
    const { core } = result;
    const assumed = [...(constraint ? [constraint] : []), ...units(core)];
    expect(core).toEqual([...new Set(assumptions)].filter((literal) => core.includes(literal)));
    expect("clauseCore" in result).toBe(clauseCore === true);
    const clauses = result.clauseCore?.map((index) => this.clauses[index]) ?? this.clauses;
    expect(this.isSatisfiable([...assumed, ...clauses])).toBe(false);
    if (constraint?.length && this.isSatisfiable([...units(core), ...clauses]))
      this.seen.add("a failed constraint");
    this.refutations.push({ result, formula: [...this.clauses, ...assumed], count: this.clauses.length });
    this.seen.add(`a core of ${Math.min(core.length, 3)}`);
    if (clauses.length < this.clauses.length) this.seen.add("a core of clauses");
  }

  async exportOne({ pick, format, binary }) {
    if (this.refutations.length === 0) return;
    const { result, formula, count } = this.refutations[pick % this.refutations.length];
    const certificate = this.solver.certificate(result, { format, binary });
    expect(parseDimacs(certificate.formula, { strict: true }).clauses).toEqual(formula);
    const reading = { format, encoding: binary ? "binary" : "text", everyStep: true, rupOnly: this.rupOnly };
    expect(await checkProof(formula, certificate.proof, reading)).toMatchObject({ status: "verified" });
    if (count < this.clauses.length) this.seen.add("an earlier certificate");
  }
}

const SITUATIONS = [
  ...["sat", "unsat", "aborted", "conflict limit"].map((end) => `${end} after conflicts`),
  ...[0, 1, 2, 3, "clauses"].map((size) => `a core of ${size}`),
  "an earlier certificate",
  "a failed constraint",
  "a model as an array under a constraint",
  "a model by its values",
  "a conflict by propagation",
  "implied: true",
  ...["reductions", "rephases", "vivifiedClauses", "stackShrinks", "chronoBacktracks", "shrunkLiterals"],
];

test.each([
  ["brute force", { variables: 12, width: 4, batch: 13 }, 100, bruteForce],
  [
    "a fresh solver, on harder formulas",
    { variables: 32, width: 4, batch: 32 },
    30,
    (clauses) => solveSync(clauses).status === "sat",
  ],
])("any sequence of calls agrees with %s, and both builds give the same results", async (...row) => {
  const [, shape, runs, isSatisfiable] = row;
  const seen = new Set();
  await forAllAsync(scripts(shape), runs, async (script) => {
    const players = ENGINES.map((engine) => new Player(script, engine, isSatisfiable, seen));
    for (const player of players) for (const step of script.steps) await player[step.kind](step);
    expect(players[0].results).toEqual(players[1].results);
    for (const [name, count] of Object.entries(players[0].results.at(-1)?.statistics ?? {}))
      if (count > 0) seen.add(name);
  });
  expect(SITUATIONS.filter((situation) => !seen.has(situation))).toEqual([]);
});
