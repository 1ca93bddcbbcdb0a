// The page in docs/examples/page/, built by Vite with no settings and driven in Chromium.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import type { Browser } from "playwright-core";
import type { PreviewServer } from "vite";
import {
  afterAll,
  afterEach,
  beforeAll,
  beforeEach,
  describe,
  expect,
  onTestFinished,
  test,
  vi,
} from "vitest";
import { parseDimacs, solveSync } from "../../api/index.js";
import { qedsat, scratch, VERIFIED, verdict } from "../support/command.js";
import { pigeonhole, toDimacs } from "../support/formulas.js";
import { projectPath } from "../support/paths.js";
import { CHROMIUM, launchChromium, Visitor } from "./visitor.js";

const PIGEONS = toDimacs(pigeonhole(5));
const proofOfPigeons = (options) => solveSync(pigeonhole(5), options).proof;

describe.skipIf(!CHROMIUM)("the page (needs chromium on PATH)", () => {
  let outDir: string;
  let server: PreviewServer;
  let browser: Browser;
  let visitor: Visitor;

  beforeAll(async () => {
    const vite = await import("vite");
    outDir = mkdtempSync(join(tmpdir(), "qedsat-test-"));
    const settings = { root: projectPath("docs/examples/page"), build: { outDir }, logLevel: "error" };
    await vite.build(settings);
    server = await vite.preview({ ...settings, preview: { host: "127.0.0.1", port: 0 } });
    browser = await launchChromium();
    visitor = new Visitor(await browser.newPage());
  }, 120_000);

  afterAll(async () => {
    await browser?.close();
    await server?.close();
    rmSync(outDir, { recursive: true });
  });

  beforeEach(() => visitor.page.goto(server.resolvedUrls.local[0]), 120_000);
  afterEach(() => expect(visitor.faults.splice(0)).toEqual([]));

  test.each(["drat", "lrat"])(
    "an unsatisfiable formula is certified, and its %s proof downloads",
    async (format) => {
      await visitor.page.fill("#formula-text", PIGEONS);
      await visitor.page.selectOption("#format", format);
      expect(await visitor.answerTo("Solve")).toMatch(/^Unsatisfiable\s+Certified/);
      const path = scratch();
      const proofPath = await visitor.download(path);
      expect(proofPath).toBe(path(`proof.${format}`));
      expect(verdict(await qedsat(["check", "--format", format, path("f.cnf", PIGEONS), proofPath]))).toEqual(
        VERIFIED,
      );
    },
  );

  test("a satisfiable formula is certified, and its model shows and downloads", async () => {
    await visitor.press("Factors");
    expect(await visitor.answerTo("Solve")).toMatch(/^Satisfiable\s+Certified/);
    const path = scratch();
    const formulaPath = path("f.cnf", await visitor.page.inputValue("#formula-text"));
    const modelPath = await visitor.download(path);
    expect(verdict(await qedsat(["check", formulaPath, "--model", modelPath]))).toEqual(VERIFIED);
    const [shown] = (await visitor.page.innerText("#model")).split(" and ");
    expect(readFileSync(modelPath, "utf8")).toMatch(new RegExp(`^v ${shown} `, "m"));
  });

  test("what each technique removed is what the library counts", async () => {
    await visitor.press("Pigeons");
    await visitor.answerTo("Solve");
    const { statistics } = solveSync(parseDimacs(await visitor.page.inputValue("#formula-text")));
    const { minimizedLiterals, shrunkLiterals, vivifiedLiterals, deducedLiterals } = statistics;
    const counts = [minimizedLiterals, shrunkLiterals, vivifiedLiterals];
    expect(counts).not.toContain(0);
    expect(await visitor.page.innerText("caption")).toContain(deducedLiterals.toLocaleString("en"));
    expect(await visitor.page.getByRole("cell").allInnerTexts()).toEqual(
      counts.flatMap((count) => [
        count.toLocaleString("en"),
        `${((100 * count) / deducedLiterals).toFixed(1)}%`,
      ]),
    );
  });

  test("a good proof is verified, a bad one is refused by its line, and no verdict outlives its input", async () => {
    await visitor.page.fill("#formula-text", PIGEONS);
    await visitor.page.fill(
      "#proof-text",
      Buffer.from(proofOfPigeons({ proof: "drat", binary: false })).toString(),
    );
    expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof verified.*text DRAT/s);
    await visitor.page.fill("#proof-text", "c nothing justifies this\n0\n");
    expect(await visitor.answer()).toMatch(/^No answer yet/);
    expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof not verified.*line 2/s);
  });

  test("the keyboard alone starts a long search, sees its progress, stops it and starts another", async () => {
    const { page } = visitor;
    await visitor.pressByKeyboard("Too many pigeons");
    await visitor.pressByKeyboard("Solve");
    await page.locator("#activity", { hasText: /\d conflicts/ }).waitFor();
    const [worker] = page.workers();
    await Promise.all([worker.waitForEvent("close"), page.keyboard.press("Enter")]);
    expect(await visitor.answer()).toMatch(/^Stopped/);
    expect(await visitor.focused()).toBe("Solve");
    expect(await page.isVisible("#download")).toBe(false);
    await page.fill("#formula-text", "p cnf 1 1\n1 0\n");
    expect(await visitor.answerTo("Solve")).toMatch(/^Satisfiable/);
  });

  test("files dropped together are sorted by name, and a proof may be binary", async () => {
    const path = scratch();
    await visitor.drop("h1", [path("p.lrat", proofOfPigeons({ proof: "lrat" })), path("f.cnf", PIGEONS)]);
    expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof verified.*binary LRAT/s);
  });

  test("a file goes to the box that it is dropped on or chosen for, and can be removed", async () => {
    const { page } = visitor;
    const path = scratch();
    await visitor.drop("#proof-text", [path("steps", proofOfPigeons({ proof: "drat" }))]);
    const [chooser] = await Promise.all([
      page.waitForEvent("filechooser"),
      visitor.press("Choose a file for the formula"),
    ]);
    await chooser.setFiles(path("clauses", PIGEONS));
    expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof verified.*binary DRAT/s);
    await visitor.press("Remove the proof's file");
    expect(await visitor.answerTo("Check the proof")).toMatch(/^No proof/);
  });

  test("a large formula, dropped or pasted, is solved without being laid out", async () => {
    const { page } = visitor;
    const large = toDimacs(Array.from({ length: 100_000 }, (_, index) => [index + 1, -index - 2]));
    const ways = [
      () => visitor.paste("#formula-text", large),
      () => visitor.drop("h1", [scratch()("f.cnf", large)]),
    ];
    for (const give of ways) {
      await give();
      expect(await visitor.answerTo("Solve")).toMatch(/^Satisfiable.*100,001 variables/s);
      expect(await page.inputValue("#formula-text")).toBe("");
      expect((await page.innerText("body")).length).toBeLessThan(2000);
      await visitor.press("Remove the formula's file");
    }
  });

  test("markup in an error or in a file's name stays text", async () => {
    await visitor.drop("h1", [scratch()("<i>name.cnf", "p cnf 1 1\n<b>bold 0\n")]);
    expect(await visitor.answerTo("Solve")).toMatch(/^No answer\s+formula:2:1: .*<b>bold/);
    expect(await visitor.page.innerText("#formula .file")).toContain("<i>name.cnf");
    expect(await visitor.page.locator("b, i").count()).toBe(0);
  });

  test.each(["formula", "proof"])("a %s whose file is gone is named in the error", async (name) => {
    const path = scratch();
    const files = { formula: path("f.cnf", PIGEONS), proof: path("p.drat", "0\n") };
    await visitor.drop("h1", Object.values(files));
    rmSync(files[name]);
    expect(await visitor.answerTo("Check the proof")).toContain(`${name}: the file cannot be read`);
  });

  test("a missing formula is asked for, and a doubtful one gets its warning", async () => {
    expect(await visitor.answerTo("Solve")).toMatch(/^No formula/);
    await visitor.page.keyboard.insertText("1 2 0\n");
    expect(await visitor.answerTo("Solve")).toMatch(/^Satisfiable/);
    expect(await visitor.page.innerText("#warnings")).toContain("header");
  });

  test("`npm run page` serves it on the loopback address", async () => {
    // Without the build before it, which could replace dist/ under the other tests.
    const args = ["run", "page", "--ignore-scripts", "--", "--port", "0"];
    const npm = execa("npm", args, {
      cwd: projectPath(""),
      env: { NO_COLOR: "1" },
      detached: true,
      reject: false,
    });
    onTestFinished(async () => {
      process.kill(-npm.pid);
      await npm;
    });
    let output = "";
    npm.stdout.on("data", (chunk) => {
      output += chunk;
    });
    const [url] = await vi.waitUntil(() => /http:\S+\//.exec(output), 60_000);
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    await visitor.page.goto(url);
    await visitor.press("Factors");
    expect(await visitor.answerTo("Solve")).toMatch(/^Satisfiable/);
    await visitor.page.goto("about:blank");
  });
});
