import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { open, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { execa, execaSync } from "execa";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { readFormula } from "../../app/node/formula-file.js";
import { FileError, FormatError } from "../../base/errors.js";
import { fileError } from "../../io/node/file-errors.js";
import { borrowInput, inputName, readInput } from "../../io/node/input.js";
import { onPath } from "../support/outside-checkers.js";
import { projectPath } from "../support/paths.js";

const folder = mkdtempSync(join(tmpdir(), "qedsat-input-"));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => {
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
});

let files = 0;
function fileOf(...parts: (string | Uint8Array)[]): string {
  const path = join(folder, `${files++}.cnf`);
  writeFileSync(path, Buffer.concat(parts.map((part) => Buffer.from(part))));
  return path;
}

function namedPipe(): string {
  const path = join(folder, `${files++}.pipe`);
  execaSync("mkfifo", [path]);
  return path;
}

async function textOf(path: string, signal?: AbortSignal): Promise<string> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of readInput(path, signal)) chunks.push(chunk);
  expect(chunks.filter(({ length }) => length === 0 || length > 256 * 1024)).toEqual([]);
  return Buffer.concat(chunks).toString();
}

const packWith =
  (program: string, ...flags: string[]) =>
  (input: string): Uint8Array =>
    execaSync(program, ["-1", ...flags], { input, encoding: "buffer", stripFinalNewline: false }).stdout;

const LARGE = randomBytes(400_000).toString("base64") + "1 -2 0\n".repeat(100_000);

test("a plain file comes back whole, in bounded chunks", async () => {
  for (const text of ["", "1", "BZ but plain", LARGE])
    expect((await textOf(fileOf(text))) === text).toBe(true);
});

test("a borrowed file comes back whole, through one buffer unless it is an archive", async () => {
  const borrowed = async (path: string) => {
    const buffers = new Set<ArrayBufferLike>();
    let text = "";
    for await (const chunk of borrowInput(path)) {
      buffers.add(chunk.buffer);
      text += Buffer.from(chunk).toString();
    }
    return { isWhole: text === LARGE, buffers: buffers.size };
  };
  expect(await borrowed(fileOf(LARGE))).toEqual({ isWhole: true, buffers: 1 });
  expect((await borrowed(fileOf(gzipSync(LARGE)))).isWhole).toBe(true);
});

for (const { title, pack, isAvailable } of [
  { title: "gzip", pack: (text: string) => gzipSync(text), isAvailable: true },
  { title: "bzip2", pack: packWith("bzip2"), isAvailable: onPath("bzip2") },
  { title: "xz", pack: packWith("xz"), isAvailable: onPath("xz") },
  { title: "lzma", pack: packWith("xz", "--format=lzma"), isAvailable: onPath("xz") },
  { title: "xz through its program", pack: packWith("xz", "--check=sha256"), isAvailable: onPath("xz") },
]) {
  describe.skipIf(!isAvailable)(title, () => {
    const unpacked = (...parts: (string | Uint8Array)[]) => textOf(fileOf(...parts));

    test("is known by content, and every stream of it is read", async () => {
      const text = await unpacked(pack("one"), pack(""), pack(LARGE), pack("two"), new Uint8Array(8));
      expect(text === `one${LARGE}two`).toBe(true);
    });

    test("cut anywhere is called truncated", async () => {
      const [first, second] = [pack("p cnf 1 1\n"), pack("1 0\n")];
      const whole = Buffer.concat([first, second]);
      for (let length = 1; length < whole.length; length++) {
        if (length === first.length) continue;
        const failure = await unpacked(whole.subarray(0, length)).catch((error) => error);
        expect(failure, `at ${length}`).toBeInstanceOf(FormatError);
        expect(failure.message, `at ${length}`).toMatch(/\.cnf: .*probably truncated$/);
      }
    });

    test("is refused when damaged, or followed by anything but padding", async () => {
      const packed = pack(LARGE.slice(0, 999));
      const flipped = packed.map((byte, at) => (at === 500 ? ~byte : byte));
      await expect(unpacked(flipped)).rejects.toThrow(/damaged/);
      for (const padding of [0, 4, 600_000])
        await expect(unpacked(packed, new Uint8Array(padding), "-1 0\n".repeat(9))).rejects.toThrow(
          /damaged/,
        );
    });

    // The file is sparse, which Windows would not make it.
    test.skipIf(process.platform === "win32")("yields to an abort inside a gigabyte of padding", async () => {
      const path = fileOf(pack(LARGE.slice(-70_000)));
      truncateSync(path, 2 ** 30);
      const stop = new AbortController();
      const drain = async () => {
        for await (const _ of readInput(path, stop.signal)) setTimeout(() => stop.abort("stop"), 30);
      };
      await expect(drain()).rejects.toBe("stop");
    });

    test("can be read while another is open", async () => {
      const paused = readInput(fileOf(pack(LARGE)));
      await paused.next();
      expect(await unpacked(pack("other"))).toBe("other");
      await paused.return(undefined);
    });

    test.skipIf(!onPath("mkfifo"))("yields to an abort while its writer is silent", async () => {
      const [path, packed] = [namedPipe(), pack("some text")];
      const writer = await open(path, "r+");
      await writer.write(packed.subarray(0, 20));
      const signal = AbortSignal.timeout(100);
      expect(await textOf(path, signal).catch((error) => error)).toBe(signal.reason);
      await writer.close();
    });
  });
}

describe.skipIf(!onPath("xz"))("the xz program", () => {
  test("reads what the built-in decoder cannot", async () => {
    expect(await textOf(fileOf(packWith("xz", "--delta", "--lzma2")("text")))).toBe("text");
  });

  test("takes over at a later stream that needs it", async () => {
    const streams = [[], ["--check=sha256"], []].map((flags, index) => packWith("xz", ...flags)(`${index}`));
    expect(await textOf(fileOf(...streams))).toBe("012");
  });

  test("is asked for by name when it is needed and missing", async () => {
    const path = fileOf(packWith("xz", "--check=sha256")("text"));
    vi.stubEnv("PATH", folder);
    await expect(textOf(path)).rejects.toThrow(/filter or checksum.*xz could not be run/);
  });
});

test.skipIf(!onPath("xz"))(
  "lzma, and xz with a large dictionary, need no program or WebAssembly",
  async () => {
    const paths = [["--format=lzma"], ["--lzma2=preset=0,dict=192MiB"]].map((flags) =>
      fileOf(packWith("xz", ...flags)("text")),
    );
    vi.stubGlobal("WebAssembly", {});
    vi.stubEnv("PATH", folder);
    for (const path of paths) expect(await textOf(path)).toBe("text");
  },
);

test.skipIf(!onPath("mkfifo"))("a short line comes through while its writer waits", async () => {
  const path = namedPipe();
  const writer = await open(path, "r+");
  await writer.write("p inccnf\n");
  const chunks = readInput(path, AbortSignal.timeout(10_000));
  expect(Buffer.from((await chunks.next()).value).toString()).toBe("p inccnf\n");
  await chunks.return(undefined);
  await writer.close();
});

test.skipIf(!onPath("mkfifo"))("a named pipe is read when its writer comes late", async () => {
  const path = namedPipe();
  setTimeout(() => writeFile(path, gzipSync(LARGE)), 50);
  expect((await textOf(path)) === LARGE).toBe(true);
});

test.skipIf(process.platform === "win32")("timers fire while an endless file is read", async () => {
  const signal = AbortSignal.timeout(20);
  const drain = async () => {
    for await (const _ of readInput("/dev/zero", signal));
  };
  expect(await drain().catch((error) => error)).toBe(signal.reason);
});

describe("in a process of its own", () => {
  const script = join(folder, "copy.mjs");
  const copy = (path: string, milliseconds: number, options = {}) =>
    execa(process.execPath, [script, path, String(milliseconds)], { timeout: 20_000, ...options });

  beforeAll(() => {
    const contents = `import { readInput } from "./io/node/input.js";
      try {
        for await (const bytes of readInput(process.argv[2], AbortSignal.timeout(Number(process.argv[3]))))
          process.stdout.write(bytes);
      } catch (error) { console.log(error.name); }`;
    const stdin = { contents, resolveDir: projectPath("") };
    buildSync({
      stdin,
      outfile: script,
      bundle: true,
      format: "esm",
      platform: "node",
      external: ["execa"],
    });
  });

  test("standard input is read, piped or redirected", async () => {
    expect((await copy("-", 20_000, { input: gzipSync("piped") })).stdout).toBe("piped");
    const file = await open(fileOf("redirected"));
    expect((await copy("-", 20_000, { stdin: file.fd })).stdout).toBe("redirected");
    await file.close();
  });

  test("silent standard input does not keep the process alive after an abort", async () => {
    expect((await copy("-", 50)).stdout).toBe("TimeoutError");
  });

  test.skipIf(!onPath("mkfifo"))("nor does a named pipe that no writer opens", async () => {
    expect((await copy(namedPipe(), 50)).stdout).toBe("TimeoutError");
  });
});

test("a file that cannot be read or written is named, with the reason", async () => {
  const missing = join(folder, "no\nsuch");
  await expect(textOf(missing)).rejects.toThrow(FileError);
  await expect(textOf(missing)).rejects.toThrow(/^cannot read .*no\\x0asuch: no such file or directory$/);
  await expect(textOf(folder)).rejects.toThrow(/: it is a directory$/);
  const brokenPipe = Object.assign(new Error("write EPIPE"), { code: "EPIPE" });
  expect(fileError("write", "\x1bé", brokenPipe).message).toBe("cannot write \\x1bé: broken pipe");
  expect(inputName("-")).toBe("<stdin>");
});

test("readFormula passes on warnings, strictness and the signal", async () => {
  const path = fileOf(gzipSync("p cnf 1 1\n1 -2 0\n"));
  const onWarning = vi.fn();
  expect([...(await readFormula(path, { onWarning })).words()]).toEqual([1, -2, 0]);
  expect(onWarning.mock.calls).toEqual([[expect.stringContaining(`${path}:2:3: `)]]);
  await expect(readFormula(path, { strict: true })).rejects.toThrow(FormatError);
  await expect(readFormula(path, { signal: AbortSignal.abort("stop") })).rejects.toBe("stop");
});

test.skipIf(!onPath("xz"))(
  "a large xz file is read alike with and without the program, whole or cut",
  async () => {
    const text = randomBytes(300_000).toString("hex");
    const packed = packWith("xz", "-0")(text);
    const paths = [
      packed,
      packed.subarray(0, -9),
      Buffer.concat([packed, Buffer.from("and other data")]),
    ].map((bytes) => fileOf(bytes));
    const outcomes = () =>
      Promise.all(paths.map((path) => textOf(path).then((read) => read === text, String)));
    const expected = [true, expect.stringContaining("truncated"), expect.stringContaining("damaged")];
    expect(await outcomes()).toEqual(expected);
    vi.stubEnv("PATH", folder);
    expect(await outcomes()).toEqual(expected);
  },
);
