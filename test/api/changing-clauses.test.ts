// A large formula is copied in several turns of the event loop, in which its owner could change it.

import { expect, test } from "vitest";
import { ArgumentError, checkProof, solve } from "../../api/index.js";

/** Only its last two clauses make it unsatisfiable. */
const large = () => [...Array.from({ length: 400_000 }, (_, index) => [2 + (index % 9), 20]), [1], [-1]];
const flat = () => Int32Array.from(large().flatMap((clause) => [...clause, 0]));

/** The copy lets the event loop turn only if the last turn was a while ago. */
function letTimePass() {
  for (const start = performance.now(); performance.now() - start < 10; );
}

const CHANGES = [
  ["emptied", large, (clauses) => clauses.splice(0)],
  ["cut short", large, (clauses) => clauses.pop()],
  ["extended", large, (clauses) => clauses.push([5])],
  ["reversed", large, (clauses) => clauses.reverse()],
  ["given a longer first clause", large, (clauses) => clauses[0].push(7)],
  ["transferred", flat, ({ buffer }) => structuredClone(buffer, { transfer: [buffer] })],
  ["overwritten", flat, (words) => words.fill(0)],
];

test.each(CHANGES)("clauses that are %s during the call are refused", async (_, make, change) => {
  for (const call of [solve, (clauses) => checkProof(clauses, "0\n")]) {
    const clauses = make();
    letTimePass();
    const pending = call(clauses);
    change(clauses);
    const error = await pending.catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ArgumentError);
    expect(error.message).toContain("changed while");
  }
});

test.each([large, flat])("clauses that are left alone are solved", async (make) => {
  expect(await solve(make())).toMatchObject({ status: "unsat", certified: true });
});
