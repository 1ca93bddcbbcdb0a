// Archives that the xz program has made, in its own format and as legacy lzma, against their payload and that program.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { unpack } from "../../app/unpack.js";
import { FormatError } from "../../base/errors.js";
import { Crc } from "../../io/archives/crc.js";
import { archiveOf } from "../../io/archives/detect.js";
import { below } from "../../spec/random.js";
import { randomFormula, seededRandom, toDimacs } from "../support/formulas.js";
import { inChunks, mutated, pick, remembered, some } from "./inputs.js";

const xz = (flags, input) =>
  spawnSync("xz", flags, { input, maxBuffer: 2 ** 28, env: { PATH: process.env.PATH } });

/** Text makes matches, a run makes long ones, and noise makes stored chunks. */
function randomPayload(random) {
  const size = () => below(random, pick(random, [3, 30, 300, 6000]));
  const parts = [
    () => Buffer.from(toDimacs(randomFormula(below(random, 4), 20, size() >> 3))),
    () => Buffer.alloc(size() * pick(random, [1, 1, 20]), pick(random, ["\0", "1 -2 0\n"])),
    () => Uint8Array.from({ length: size() }, () => below(random, 256)),
  ];
  return Buffer.concat(some(random, 5, () => pick(random, parts)()));
}

const sampleOf = remembered((seed) => {
  const random = seededRandom(seed);
  const payload = randomPayload(random);
  const check = pick(random, [undefined, "none", "none", "crc32", "crc64"]);
  const lc = below(random, 5);
  const coding = `dict=${pick(random, [4096, 6144, 1 << 20])},lc=${lc},lp=${below(random, 5 - lc)},pb=${below(random, 5)}`;
  // With two threads, the header of a block states its sizes.
  const blocks = [`--threads=${1 + below(random, 2)}`, `--block-size=${pick(random, [2000, 1 << 20])}`];
  const flags = check
    ? [`--check=${check}`, `--lzma2=${coding}`, ...blocks]
    : ["--format=lzma", `--lzma1=${coding}`];
  const { status, stdout: archive } = xz(flags, payload);
  assert.equal(status, 0, "xz has failed");
  // xz leaves the size of lzma open, and other programs state it.
  if (!check && random() < 0.5) archive.writeBigInt64LE(BigInt(payload.length), 5);
  return { payload, archive, check };
});

/** Makes the CRCs of the stream's header, its first block's header, its index and its footer fit the damaged bytes. */
function repaired(original) {
  const bytes = Buffer.from(original);
  function seal(start, end, at = end) {
    if (start >= 0 && start < end && at + 4 <= bytes.length)
      bytes.set(new Crc(32).update(bytes.subarray(start, end)).digest(), at);
  }
  const footer = bytes.length - 12;
  if (footer < 12) return bytes;
  seal(6, 8);
  seal(12, 12 + 4 * bytes[12]);
  seal(footer - 4 - 4 * bytes.readUInt32LE(footer + 4), footer - 4);
  seal(footer + 4, footer + 10, footer);
  return bytes;
}

/** The unpacked bytes, or the message with which they are refused. */
async function outcomeOf(chunks) {
  async function* stream() {
    yield* chunks;
  }
  const parts = [];
  try {
    for await (const part of unpack(stream())) parts.push(part);
    return Buffer.concat(parts);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    assert.match(error.message, /^input: the \w+ archive .+$/);
    return error.message;
  }
}

const isSame = (one, other) =>
  Buffer.isBuffer(one) && Buffer.isBuffer(other) ? one.equals(other) : one === other;

/** We allow any number of zeros after a stream, so those that xz minds are cut off. */
function unpackedByProgram(bytes) {
  const run = xz(["--decompress", "--stdout"], bytes);
  return run.status !== 0 && bytes.at(-1) === 0 ? unpackedByProgram(bytes.subarray(0, -1)) : run;
}

function compareWithProgram(bytes, outcome) {
  const { status, stdout, stderr } = unpackedByProgram(bytes);
  // xz knows lzma only by its usual dictionary sizes and parameters, and reads only one stream of it.
  const isBeyondProgram = stderr.includes("not recognized") || bytes.includes(bytes.subarray(0, 5), 13);
  if (archiveOf(bytes) === "lzma" && isBeyondProgram) return;
  if (typeof outcome === "string")
    assert(status !== 0 || outcome.includes("built-in decoder lacks"), `xz unpacks it, but ${outcome}`);
  else assert(status === 0 && outcome.equals(stdout), `xz refuses it, or unpacks other bytes: ${stderr}`);
}

export async function tryArchive(random, sampleSeed) {
  const { payload, archive, check } = sampleOf(sampleSeed);
  const input = mutated(random, archive);
  const last = check && random() < 0.5 ? repaired(input.bytes) : input.bytes;
  const isSecond = check && last.length > 0 && random() < 0.1;
  const bytes = isSecond ? Buffer.concat([archive, Buffer.alloc(4 * below(random, 3)), last]) : last;
  if (archiveOf(bytes) === undefined) return false;

  const outcome = await outcomeOf([bytes]);
  assert(isSame(await outcomeOf(inChunks(random, bytes)), outcome), "the chunks change the result");
  const isAccepted = typeof outcome !== "string";
  const isPayload = isSame(
    outcome,
    isSecond && last.some(Boolean) ? Buffer.concat([payload, payload]) : payload,
  );
  if (input.isIntact || (isAccepted && check?.startsWith("crc")))
    assert(isPayload, "this is not the payload");
  if (!isSecond && ((isAccepted && !archive.equals(bytes)) || random() < 0.05))
    compareWithProgram(bytes, outcome);
  return isAccepted;
}
