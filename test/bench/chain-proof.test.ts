import { expect, test } from "vitest";
import { CHAIN, ChainProof } from "../../bench/stream/chain-proof.js";
import { StepReader } from "../../proof/steps/reader.js";
import { check } from "../support/checking.js";

test("the generated proof is valid, as long as asked, and keeps few lemmas live", async () => {
  const proof = new ChainProof();
  const bytes = Buffer.concat([...proof.chunks(1e6, 50)]);
  expect(bytes.length).toBeGreaterThan(1e6);
  expect(proof.bytes).toBe(bytes.length);
  const { verdict } = await check(CHAIN, bytes);
  expect(verdict).toMatchObject({ status: "verified", checkedLemmas: proof.lemmas, absentDeletions: 0 });

  let live = 0;
  StepReader.lrat("binary", { add: () => live++, delete: () => live-- }).push(bytes);
  expect(live, "the 50, and the two that end the proof").toBe(52);
});
