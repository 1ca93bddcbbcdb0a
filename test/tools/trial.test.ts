import { expect, onTestFinished, test, vi } from "vitest";
import { quoteCommand, reduceFile, SolverCommand } from "../../tools/fuzz/index.js";
import { newTally, SolverTrial } from "../../tools/fuzz/trial.js";
import { scratch } from "../support/command.js";
import { randomFormula } from "../support/formulas.js";

const SAT = [
  [1, 2],
  [-1, 2],
  [1, -2],
];
const UNSAT = [...SAT, [-1, -2]];
const MODEL = "echo v 1 2 0; exit 10";
const CRASH = "kill -SEGV $$";

/** The solver writes `proof`, if there is one, and then runs `ending`. */
async function faultOf(clauses, proof, ending) {
  const file = scratch();
  const script = proof === undefined ? ending : `cp "$1" "$3"; ${ending}`;
  const words = ["sh", file("solver.sh", script), file("given", proof), "{formula}", "{proof}"];
  const command = new SolverCommand(quoteCommand(words));
  const fault = await new SolverTrial(command, 60, file(""), "", new AbortController().signal).run(
    clauses,
    [],
  );
  return fault ? `${fault.kind}: ${fault.detail}` : "none";
}

const INVALID = /^invalid proof: .*line 1: the lemma "-1 0" is not RUP/;

test.each([
  ["a refutation", UNSAT, "2 0\n0\n", "exit 20", /^none$/],
  ["an LRAT refutation", UNSAT, "5 2 0 1 2 0\n6 0 5 3 4 0\n", "exit 20", /^none$/],
  ["valid steps and a model", SAT, "2 0\n", MODEL, /^none$/],
  ["an invalid step and a right model", SAT, "-1 0\n", MODEL, INVALID],
  ["an invalid step and no answer yet", SAT, "-1 0\n", "echo s UNKNOWN", INVALID],
  ["an invalid step and a crash", SAT, "-1 0\n2 ", CRASH, INVALID],
  [
    "an invalid step that the refutation does not need",
    [...UNSAT, [3, 4]],
    "-3 0\n2 0\n0\n",
    "exit 20",
    /^invalid proof: .*"-3 0"/,
  ],
  ["wrong hints for a lemma that follows", SAT, "4 2 0 1 3 0\n", MODEL, /^invalid proof: .*LRAT/],
  ["a step that a crash cuts short", SAT, "2 0\n1 ", CRASH, /^crash/],
  ["a step that is cut short in a finished run", SAT, "2 0\n1 ", MODEL, /^invalid proof/],
  ["too few steps", UNSAT, "", "exit 20", /^incomplete proof: .*refutes nothing/],
  ["no proof", UNSAT, undefined, "exit 20", /^incomplete proof: .*wrote no file/],
  ["valid steps and a wrong answer", SAT, "2 0\n", "exit 20", /^wrong answer/],
])("the verdict on %s", async (_, clauses, proof, ending, verdict) => {
  expect(await faultOf(clauses, proof, ending)).toMatch(verdict);
});

test("an answer that qedsat cannot reach in time is counted as unjudged", async () => {
  // Each look at the clock finds that an hour has passed.
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 3_600_000));
  onTestFinished(() => clock.mockRestore());
  const file = scratch();
  const command = new SolverCommand("sh -c 'exit 10'");
  const { signal } = new AbortController();
  const [clauses, tally] = [randomFormula(1, 800, 3600), newTally()];
  await new SolverTrial(command, 60, file(""), "", signal).run(clauses, [], tally);
  expect(tally).toMatchObject({ sat: 0, unjudged: 1 });
  const settings = { out: file("out.cnf"), timeout: 60, signal };
  await expect(reduceFile(file("f.cnf", clauses), command, settings, expect.fail)).rejects.toThrow(
    "cannot be judged",
  );
});
