import { describe, expect, test } from "vitest";
import { Circuit } from "../../spec/circuit.js";
import { range } from "../../spec/random.js";
import { satisfies, twinMiter } from "../support/formulas.js";
import { ENCODINGS, ENGINES, enableStateChecks, solve } from "../support/solving.js";
import { only } from "../support/techniques.js";

enableStateChecks();

/** Two ripple-carry adders whose carries are made in different ways, and the XORs of their sums. */
function adders(bits) {
  const circuit = new Circuit();
  const [a, b] = [circuit.word(bits), circuit.word(bits)];
  let first = circuit.wire();
  let second = first;
  const differences = range(bits).map((bit) => {
    const half = circuit.xor(a[bit], b[bit]);
    const sums = [circuit.xor(half, first), circuit.xor(a[bit], circuit.xor(b[bit], second))];
    first = circuit.or(circuit.and(a[bit], b[bit]), circuit.and(half, first));
    second = circuit.and(circuit.or(a[bit], b[bit]), circuit.or(circuit.and(b[bit], a[bit]), second));
    return circuit.xor(...sums);
  });
  return { circuit, a, differences };
}

const sweep = (clauses, settings = {}) => solve(clauses, { options: only({ fraig: true }), ...settings });

describe("circuit sweeping", () => {
  test("refutes a deep miter without search, where congruence closure cannot", () => {
    const { circuit, differences } = adders(200);
    const miter = [...circuit.clauses, differences];
    const [wasm, js] = ENGINES.map((engine) => sweep(miter, { engine, proof: ENCODINGS[3] }));
    expect(wasm).toMatchObject({ status: "unsat", certified: true, statistics: { conflicts: 0 } });
    expect(wasm.statistics.proofSteps.fraig).toBeGreaterThan(400);
    expect(js.proof.equals(wasm.proof)).toBe(true);
    const options = only({ congruence: true, substitute: true });
    expect(solve(miter, { options, conflictLimit: 0 }).status).toBe("unknown");
  });

  test("tells apart gates that no random pattern does, and still merges those that are equal", () => {
    const circuit = new Circuit();
    const chain = (wires) => wires.reduce((all, wire) => circuit.and(all, wire));
    const signed = () => circuit.word(24).map((wire) => (wire % 2 ? wire : -wire));
    const words = range(4).map(signed);
    const pairs = words.map((word) => [chain(word), chain(word.toReversed())]);
    const { status, model, statistics } = sweep([...circuit.clauses, pairs.flat()]);
    expect([status, statistics.fraigUnits, statistics.fraigVariables]).toEqual(["sat", 0, 4]);
    expect(satisfies(circuit.clauses, model)).toBe(true);
  });

  test("deletes the clauses of a merged gate, and a model still satisfies them", () => {
    const { circuit, differences } = adders(20);
    const { model, statistics, proof } = sweep(circuit.clauses, { proof: ENCODINGS[0] });
    const sorted = (literals) => literals.toSorted().join();
    const lines = String(proof).matchAll(/^d (.*) 0$/gm);
    const deleted = new Set([...lines].map(([, literals]) => sorted(literals.split(" "))));
    expect(statistics.fraigUnits).toBe(differences.length);
    const gone = circuit.clauses.filter((clause) => deleted.has(sorted(clause)));
    expect(gone.length).toBeGreaterThanOrEqual(3 * statistics.fraigVariables + 4 * statistics.fraigUnits);
    expect(satisfies(circuit.clauses, model)).toBe(true);
  });

  test("finds the inputs of XORs, whose clauses define each variable by the others", () => {
    const miter = twinMiter(3, 12, 150, ["xor"]);
    expect(sweep(miter)).toMatchObject({ status: "unsat", statistics: { conflicts: 0 } });
  });
});

test("the search has its turn before a large formula is simplified", () => {
  const { circuit } = adders(4000);
  const a = circuit.word(2);
  const easy = [
    [a[0], a[1]],
    [a[0], -a[1]],
    [-a[0], a[1]],
    [-a[0], -a[1]],
  ];
  const { status, statistics } = solve([...circuit.clauses, ...easy], { engine: "wasm" });
  expect([status, statistics.gates, statistics.factoredVariables]).toEqual(["unsat", 0, 0]);
});
