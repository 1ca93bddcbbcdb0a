// The decoders, through the library's `unpack`, against archives that the real programs write.

import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { execaSync } from "execa";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { ArgumentError, checkProof, FormatError, parseDimacs, unpack } from "../../api/index.js";
import { onPath } from "../support/outside-checkers.js";

type Bytes = Uint8Array;

const packWith =
  (program: string, ...flags: string[]) =>
  (input: string | Bytes): Bytes =>
    execaSync(program, flags, { input, encoding: "buffer", stripFinalNewline: false }).stdout;

/** An lzma header with its size filled in. The end marker stays, as the format allows. */
function withSize(packed: Bytes, size: number): Bytes {
  const copy = Buffer.from(packed);
  copy.writeBigInt64LE(BigInt(size), 5);
  return copy;
}

const noise = (length: number, seed = ""): Bytes =>
  createHash("shake128", { outputLength: length }).update(seed).digest();

const clauses = (count: number): string =>
  Array.from({ length: count }, (_, at) => `${at} -${(at * at) % 977} ${at >> 3} 0\n`).join("");

/** Text, incompressible bytes, a long run, and a repeat from far back. */
const MIXED = Buffer.concat([
  Buffer.from(clauses(9000)),
  noise(150_000),
  Buffer.from(clauses(300)),
  Buffer.alloc(2_200_000, "0\n"),
  noise(3000),
]);

/** Lends one buffer again and again. */
async function* dripping(bytes: Bytes, size: number): AsyncGenerator<Bytes> {
  const buffer = new Uint8Array(size);
  for (let at = 0; at < bytes.length; at += size) {
    const piece = bytes.subarray(at, at + size);
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
  }
}

async function attempt(source): Promise<{ bytes: Buffer; error?: Error }> {
  const chunks: Bytes[] = [];
  try {
    for await (const chunk of unpack(source)) chunks.push(chunk);
    return { bytes: Buffer.concat(chunks) };
  } catch (error) {
    return { bytes: Buffer.concat(chunks), error };
  }
}

async function expectToGive(source, expected: string | Bytes): Promise<void> {
  const { bytes, error } = await attempt(source);
  expect(error).toBeUndefined();
  expect(bytes.equals(Buffer.from(expected))).toBe(true);
}

for (const { archive, pack, isAvailable } of [
  { archive: "gzip", pack: gzipSync, isAvailable: true },
  { archive: "bzip2", pack: packWith("bzip2", "-1"), isAvailable: onPath("bzip2") },
  { archive: "xz", pack: packWith("xz", "-1", "--threads=2"), isAvailable: onPath("xz") },
  { archive: "lzma", pack: packWith("xz", "-1", "--format=lzma"), isAvailable: onPath("xz") },
]) {
  describe.skipIf(!isAvailable)(archive, () => {
    const TEXT = clauses(20);

    test("is read whole: every stream, past padding, in chunks of any size", async () => {
      await expectToGive(pack(MIXED), MIXED);
      const streams = Buffer.concat([
        pack("one"),
        pack(""),
        new Uint8Array(4),
        pack(TEXT),
        new Uint8Array(8),
      ]);
      for (const size of [1, 7, 64]) await expectToGive(dripping(streams, size), `one${TEXT}`);
    });

    test("cut anywhere is called truncated, and gives only right bytes before that", async () => {
      const packed = pack(TEXT);
      for (let length = 1; length < packed.length; length++) {
        const { bytes, error } = await attempt(packed.subarray(0, length));
        expect(error, `at ${length}`).toBeInstanceOf(FormatError);
        expect(error.message).toMatch(`input: the ${archive} archive ends early`);
        expect(bytes.toString()).toBe(TEXT.slice(0, bytes.length));
      }
    });

    test("with any bit flipped is refused, as far as its format can tell", async () => {
      const packed = pack(TEXT);
      // Before these, a flip can leave bytes that are no archive at all.
      const first = archive === "lzma" ? 14 : 6;
      for (let bit = 8 * first; bit < 8 * packed.length; bit++) {
        const flipped = packed.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte));
        const { bytes, error } = await attempt(flipped);
        // In xz, every byte is under a checksum or fixed.
        if (error || archive === "xz") expect(error, `bit ${bit}`).toBeInstanceOf(FormatError);
        // lzma has no checksum, so a flip can make a sound archive of other bytes. Then xz reads those too.
        else if (archive === "lzma")
          expect(bytes).toEqual(Buffer.from(packWith("xz", "--decompress")(flipped)));
        else expect(bytes.toString(), `bit ${bit}`).toBe(TEXT);
      }
    });

    test("followed by other data is refused", async () => {
      for (const tail of ["1 0\n", "\0\0\0\0-1 0\n", TEXT]) {
        const { error } = await attempt(Buffer.concat([pack(TEXT), Buffer.from(tail)]));
        expect(error?.message).toBe(`input: the ${archive} archive is damaged, or other data follows it`);
      }
    });

    test("may hold the proof for checkProof", async () => {
      const square = [
        [1, 2],
        [1, -2],
        [-1, 2],
        [-1, -2],
      ];
      expect((await checkProof(square, pack("1 0\n0\n"))).status).toBe("verified");
      expect(await checkProof(square, pack("0\n"))).toMatchObject({ refusal: { line: 1 } });
      expect(await checkProof(square, pack("1 0\n0\n").subarray(0, 11))).toMatchObject({
        refusal: { message: expect.stringMatching(/^proof: .* ends early/), truncated: true },
      });
    });

    test("is refused by parseDimacs, which points to unpack", () => {
      expect(() => parseDimacs(pack("p cnf 1 1\n1 0\n"))).toThrow(new RegExp(`with ${archive}: .*unpack`));
    });
  });
}

describe.skipIf(!onPath("xz"))("LZMA", () => {
  test.each([
    "-6",
    "--check=none -0",
    "--check=crc32 -0",
    "--block-size=100000 --threads=2 -0",
    "--lzma2=preset=0,dict=192MiB",
    "--lzma2=dict=4KiB,lc=0,lp=4,pb=4",
    "--lzma2=dict=96KiB,lc=4,pb=0",
    "--format=lzma -6",
    "--format=lzma --lzma1=dict=6KiB,lc=0,lp=0,pb=0",
    "--format=lzma --lzma1=preset=0,dict=192MiB,lc=0,lp=4,pb=4",
    // These files begin with "c" and "d", as a comment and a deletion do.
    "--format=lzma --lzma1=preset=0,lc=0,lp=1,pb=2",
    "--format=lzma --lzma1=preset=0,lc=1,lp=1,pb=2",
  ])("from xz %s is read", async (flags) => {
    await expectToGive(packWith("xz", ...flags.split(" "))(MIXED), MIXED);
  });

  test("copies a match from over 64 MiB back", async () => {
    const far = Buffer.concat([noise(9000), Buffer.alloc(65 << 20), noise(9000)]);
    const packed = packWith("xz", "--lzma2=preset=0,dict=96MiB,mf=hc4,nice=273")(far);
    expect(packed.length).toBeLessThan(packWith("xz", "-0")(far).length - 8000);
    await expectToGive(packed, far);
  });

  test("with a declared size must have just that size", async () => {
    const packed = packWith("xz", "--format=lzma", "-0")(MIXED);
    await expectToGive(withSize(packed, MIXED.length), MIXED);
    for (const size of [0, 99, MIXED.length - 1, MIXED.length + 1])
      expect((await attempt(withSize(packed, size))).error?.message).toMatch(/damaged/);
  });

  test("with a declared size needs no end marker", async () => {
    // The one chunk of a raw LZMA2 stream is such a stream, between a header of six bytes and a closing zero.
    const text = clauses(500);
    const chunk = packWith("xz", "--format=raw", "--lzma2=preset=0")(text).subarray(6, -1);
    const header = packWith("xz", "--format=lzma", "-0")("").subarray(0, 13);
    const packed = withSize(Buffer.concat([header, chunk]), text.length);
    await expectToGive(packed, text);
    expect((await attempt(packed.subarray(0, -1))).error?.message).toMatch(/ends early/);
  });

  test("in xz may not have lc and lp that add up to more than 4", async () => {
    // Zeros decode alike under every lc. The 30th byte holds the parameters of the first chunk.
    const packed = Buffer.from(packWith("xz", "--threads=1", "--lzma2=lc=3,lp=1,pb=0")(Buffer.alloc(99)));
    expect(packed[29]).toBe(9 * 1 + 3);
    packed[29]++;
    expect((await attempt(packed)).error?.message).toMatch(/damaged/);
  });

  test("with a filter or check that is not built in is refused as such", async () => {
    for (const flags of [["--check=sha256"], ["--delta", "--lzma2=preset=0"]])
      expect((await attempt(packWith("xz", ...flags)("text"))).error?.message).toMatch(/filter or checksum/);
  });
});

test("a binary proof is never taken for an archive", async () => {
  const varint = (value: number): number[] =>
    value < 128 ? [value] : [128 | (value & 127), ...varint(value >>> 7)];
  const number = fc.constantFrom(2, 8, 128, 2 ** 14, 2 ** 31 - 1).map(varint);
  const list = fc.array(number, { maxLength: 2 }).map((numbers) => [...numbers.flat(), 0]);
  // An LRAT addition has an id and two lists. Every other step has one list.
  const step = fc.oneof(
    fc.tuple(fc.constantFrom(0x61, 0x64), list),
    fc.tuple(fc.constant(0x61), number, list, list),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(step), fc.nat(16), async (steps, padding) => {
      const bytes = Uint8Array.from([...steps.flat(2), ...new Uint8Array(padding)]);
      await expectToGive(bytes, bytes);
    }),
    { numRuns: 3000 },
  );
});

test("plain bytes pass through, from every kind of source", async () => {
  for (const text of ["", "BZ but plain", clauses(9000)]) {
    const bytes = Buffer.from(text);
    for (const source of [bytes, new Blob([bytes]).stream(), Readable.from([bytes]), dripping(bytes, 999)])
      await expectToGive(source, text);
  }
  const utf16 = Buffer.from("p cnf 1 1\n1 0\n", "utf16le");
  await expectToGive(utf16, utf16);
});

test("anything but bytes is a bad argument", async () => {
  const locked = new Blob([]).stream();
  locked.getReader();
  for (const source of [
    undefined,
    null,
    "",
    "text",
    [1],
    new ArrayBuffer(1),
    Readable.from(["text"]),
    locked,
  ])
    expect((await attempt(source)).error).toBeInstanceOf(ArgumentError);
});

test("a stream's own error is passed on, and a stream that is left early is cancelled", async () => {
  const packed = gzipSync(MIXED);
  const failure = new Error("the network is down");
  async function* failing(): AsyncGenerator<Bytes> {
    yield packed.subarray(0, 99);
    throw failure;
  }
  expect((await attempt(failing())).error).toBe(failure);

  const cancel = vi.fn();
  for await (const _ of unpack(new ReadableStream({ start: (stream) => stream.enqueue(packed), cancel })))
    break;
  expect(cancel).toHaveBeenCalledOnce();
});

test("checkProof obeys its signal inside an archive that never ends", async () => {
  const empty = gzipSync("");
  async function* endless(): AsyncGenerator<Bytes> {
    for (;;) yield empty;
  }
  const verdict = await checkProof([[1]], endless(), { signal: AbortSignal.timeout(50) });
  expect(verdict).toEqual({ status: "unknown", reason: "aborted" });
});
