// The skimmer is a shortcut: with it and without, a file must read alike.

import fc from "fast-check";
import { expect, test } from "vitest";
import { startSkimmer } from "../../checker/feed/encoder/host.js";
import { DELETION, HEADER_WORDS } from "../../proof/steps/layout.js";
import { StepReader } from "../../proof/steps/reader.js";
import { looksWitnessed } from "../../proof/steps/witness.js";
import { seededRandom } from "../../spec/random.js";
import { damagedBytes, writeLrat } from "../support/drat-proofs.js";
import { forAll } from "../support/property.js";
import { ENGINES } from "../support/solving.js";
import { outcomeOf } from "./chunks.js";

function read(encoding, chunks, skim) {
  const steps = [];
  const skimmed = [];
  const sink = {
    add: (id, lemma, hints) =>
      steps.push({ id, lemma: [...lemma], hints: [...hints], place: reader.place() }),
    delete: (deleted) => steps.push({ deleted }),
  };
  function shortcut(bytes, firstPlace) {
    const taken = skim(bytes, encoding === "text", firstPlace);
    for (let words = [...taken.log]; words.length > 0; ) {
      if (words[0] === DELETION) steps.push({ deleted: words.splice(0, 2)[1] });
      else {
        const [place, id, literals, hints] = words.splice(0, HEADER_WORDS);
        steps.push({ id, lemma: words.splice(0, literals), hints: words.splice(0, hints), place });
        skimmed.push(steps.at(-1).lemma);
      }
    }
    return taken;
  }
  const reader = StepReader.lrat(encoding, sink, false, skim && shortcut);
  const fault = outcomeOf(() => {
    for (const chunk of chunks) reader.push(chunk);
    reader.finish();
  });
  return { reading: { steps, fault, lastPlace: reader.place() }, skimmed };
}

const nearPower = (bits) => fc.tuple(bits, fc.integer({ min: -1, max: 1 })).map(([n, off]) => 2 ** n + off);
const number = fc.oneof(
  { arbitrary: fc.integer({ min: 1, max: 3 }), weight: 10 },
  { arbitrary: nearPower(fc.integer({ min: 1, max: 29 })), weight: 10 },
  { arbitrary: nearPower(fc.integer({ min: 30, max: 36 })), weight: 1 },
);
const signed = fc.tuple(number, fc.constantFrom(1, -1)).map(([value, sign]) => sign * value);
const list = (item) => fc.array(item, { maxLength: 4 });
const step = fc.oneof(
  fc.record({ id: number, lemma: list(signed), hints: list(signed) }),
  fc.record({ deleted: list(number) }),
);
const plans = fc.record({
  steps: fc.array(step, { minLength: 3, maxLength: 12 }),
  encoding: fc.constantFrom("text", "binary"),
  seed: fc.nat(),
});

test.each(ENGINES)("the %s build reads whole and damaged files as the decoders do", (build) => {
  const skim = startSkimmer(build);
  let skimmedLemmas = 0;
  forAll(plans, 3000, ({ steps, encoding, seed }) => {
    const whole = writeLrat(steps, encoding);
    const bytes = seed % 2 === 0 ? whole : damagedBytes(seededRandom(seed), whole);
    const cut = (seed >> 1) % (bytes.length + 1);
    const chunks = [bytes.subarray(0, cut), bytes.subarray(cut)];
    const { reading, skimmed } = read(encoding, chunks, skim);
    expect(reading).toEqual(read(encoding, chunks).reading);
    // The checker must see these itself.
    expect(skimmed.filter((lemma) => lemma.length === 0 || looksWitnessed(Int32Array.from(lemma)))).toEqual(
      [],
    );
    skimmedLemmas += skimmed.length;
  });
  expect(skimmedLemmas).toBeGreaterThan(1000);
});

test.each(ENGINES)("the %s build leaves an overlong number before a deletion to the decoder", (build) => {
  const chunks = [Buffer.from(`3 1 0 1 0\n${"0".repeat(60)}3 d 1 0\n4 2 0 2 0\n5 2 0 2 0\n`)];
  expect(read("text", chunks, startSkimmer(build)).reading.fault).toMatch("past the limit");
});
