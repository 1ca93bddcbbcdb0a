// Random sequences of calls on a Solver, held to a model that only remembers the clauses.

import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { ArgumentError, checkProof, parseDimacs, Solver, solveSync } from "../../api/index.js";
import { MAX_VARIABLE } from "../../checker/kernel/readers/limits.js";
import { withoutIneffective } from "../../solver/options.js";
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
      method: fc.constantFrom("solve", "solveSync"),
      abortAfter: rarely(fc.nat(60)),
      conflictLimit: rarely(fc.nat(4)),
      clauseCore: rarely(fc.boolean()),
    }),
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

class Player {
  clauses = [];
  results = [];
  refutations = [];

  constructor({ options, naming, audit }, engine, isSatisfiable, seen) {
    this.solver = new Solver({ ...options, engine, audit: audit && engine === "js", keepProofs: true });
    this.named = (literals) =>
      literals.map((literal) => Math.sign(literal) * NAMINGS[naming](Math.abs(literal)));
    Object.assign(this, { engine, isSatisfiable, seen, rupOnly: !options.rat });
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

  async solve({ method, abortAfter, conflictLimit, clauseCore, assumptions: unnamed }) {
    const assumptions = this.named(unnamed);
    const controller = new AbortController();
    let slices = 0;
    if (abortAfter !== undefined) slicing.afterSlice = () => slices++ === abortAfter && controller.abort();
    const options = { assumptions, conflictLimit, clauseCore, signal: controller.signal };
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
    if (result.status === "sat") this.judgeModel(result.model, assumptions);
    else if (result.status === "unsat") this.judgeCores(result, options);
    else if (result.reason === "aborted") expect(controller.signal.aborted).toBe(true);
    else expect([result.reason, conflicts]).toEqual(["conflict limit", conflictLimit]);
  }

  judgeModel(model, assumptions) {
    const asked = [...this.clauses, ...units(assumptions)];
    const variables = new Set(model.map(Math.abs));
    expect(satisfies(asked, model)).toBe(true);
    expect(model.map(Math.abs)).toEqual([...variables].sort((a, b) => a - b));
    expect(asked.flat().filter((literal) => !variables.has(Math.abs(literal)))).toEqual([]);
  }

  judgeCores(result, { assumptions, clauseCore }) {
    const { core } = result;
    expect(core).toEqual([...new Set(assumptions)].filter((literal) => core.includes(literal)));
    expect("clauseCore" in result).toBe(clauseCore === true);
    const clauses = result.clauseCore?.map((index) => this.clauses[index]) ?? this.clauses;
    expect(this.isSatisfiable([...units(core), ...clauses])).toBe(false);
    this.refutations.push({ result, formula: [...this.clauses, ...units(core)] });
    this.seen.add(`a core of ${Math.min(core.length, 3)}`);
    if (clauses.length < this.clauses.length) this.seen.add("a core of clauses");
  }

  async exportOne({ pick, format, binary }) {
    if (this.refutations.length === 0) return;
    const { result, formula } = this.refutations[pick % this.refutations.length];
    const certificate = this.solver.certificate(result, { format, binary });
    expect(parseDimacs(certificate.formula, { strict: true }).clauses).toEqual(formula);
    const reading = { format, encoding: binary ? "binary" : "text", everyStep: true, rupOnly: this.rupOnly };
    expect(await checkProof(formula, certificate.proof, reading)).toMatchObject({ status: "verified" });
    if (formula.length - result.core.length < this.clauses.length) this.seen.add("an earlier certificate");
  }
}

const SITUATIONS = [
  ...["sat", "unsat", "aborted", "conflict limit"].map((end) => `${end} after conflicts`),
  ...[0, 1, 2, 3, "clauses"].map((size) => `a core of ${size}`),
  "an earlier certificate",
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
