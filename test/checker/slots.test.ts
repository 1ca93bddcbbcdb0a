import { expect, test } from "vitest";
import { NO_SLOT } from "../../checker/feed/encoder/allocator.js";
import { Slots } from "../../checker/feed/encoder/slots.js";
import { below, seededRandom } from "../../spec/random.js";

const wordsOf = (literals) => 1 + literals + (literals % 2);

test("the slots are those of a Map, whatever the ids, and no two clauses overlap", () => {
  const slots = new Slots(100);
  const expected = new Map();
  const random = seededRandom(1);
  for (let turn = 0; turn < 60_000; turn++) {
    const id = 1 + below(random, 1000) * [1, 2 ** 8, 2 ** 18, 2 ** 21][turn % 4];
    const slot = expected.get(id)?.slot ?? NO_SLOT;
    expect(slots.find(id)).toBe(slot);
    if (expected.delete(id)) expect([slots.insert(id, 1), slots.remove(id)]).toEqual([NO_SLOT, slot]);
    else {
      const literals = below(random, 2 ** below(random, 9));
      expected.set(id, { slot: slots.insert(id, literals), literals });
    }
  }
  const clauses = [...expected.values()].sort((a, b) => a.slot - b.slot);
  const starts = [...clauses.map(({ slot }) => slot), slots.allocator.end];
  expect(clauses.filter(({ slot, literals }, at) => slot + wordsOf(literals) > starts[at + 1])).toEqual([]);
});

test("the store does not grow with the length of a proof", () => {
  const slots = new Slots(1);
  for (let id = 1; id < 1_000_000; id++) {
    slots.insert(id, 1 + (id % 40));
    if (id > 100) slots.remove(id - 100);
  }
  expect(slots.allocator.end).toBeLessThan(5000);
});

test("a postponed clause is found where it lies in the formula, whatever has become of those before it", () => {
  const random = seededRandom(2);
  const sizes = Array.from({ length: 500 }, () => [0, 2, 3, 125, 126, 127, 1000][below(random, 7)]);
  const slots = new Slots(sizes.length + 1);
  for (const size of sizes) slots.postponed.add(size);
  const starts = [];
  for (let id = 1, start = 0; id <= sizes.length; start += sizes[id++ - 1] + 1) {
    expect(slots.insert(id, 1)).toBe(NO_SLOT);
    if (id % 3 === 1) expect([slots.remove(id), slots.find(id)]).toEqual([-1, NO_SLOT]);
    if (id % 3 !== 2) continue;
    const slot = slots.find(id);
    expect([slots.find(id), slot + wordsOf(sizes[id - 1]) <= slots.allocator.end]).toEqual([slot, true]);
    starts.push(start);
  }
  expect([...slots.citedStarts.view()]).toEqual(starts);
});
