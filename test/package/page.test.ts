// The page in examples/page/, built by Vite with no settings and driven in Chromium.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { execa, execaSync } from "execa";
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
import which from "which";
import { parseDimacs, solveSync } from "../../api/index.js";
import { qedsat, scratch, VERIFIED, verdict } from "../support/command.js";
import { pigeonhole, toDimacs, tseitin } from "../support/formulas.js";
import { projectPath } from "../support/paths.js";
import { CHROMIUM, launchChromium, Visitor } from "./visitor.js";

const PIGEONS = toDimacs(pigeonhole(5));
const proofOfPigeons = (options) => solveSync(pigeonhole(5), options).proof;
const TEXT_PROOF = Buffer.from(proofOfPigeons({ proof: "drat", binary: false })).toString();
/** A proof that also reads as a formula without a header. */
const LEMMAS = TEXT_PROOF.replace(/^d .*\n/gm, "");

const ARCHIVES = [
  { extension: "gz", program: "gzip", args: [] },
  { extension: "xz", program: "xz", args: [] },
  { extension: "lzma", program: "xz", args: ["--format=lzma"] },
  { extension: "bz2", program: "bzip2", args: [] },
];
const READ_ANYWAY = "The formula is whole: read it as it is";
const DESKTOP = { width: 1280, height: 720 };
const PHONE = { width: 375, height: 600 };

describe.skipIf(!CHROMIUM)("the page (needs chromium on PATH)", () => {
  let outDir: string;
  let server: PreviewServer;
  let browser: Browser;
  let visitor: Visitor;

  beforeAll(async () => {
    const vite = await import("vite");
    outDir = mkdtempSync(join(tmpdir(), "qedsat-test-"));
    const settings = { root: projectPath("examples/page"), build: { outDir }, logLevel: "error" };
    await vite.build(settings);
    server = await vite.preview({ ...settings, preview: { host: "127.0.0.1", port: 0 } });
    browser = await launchChromium();
    visitor = new Visitor(await browser.newPage({ viewport: DESKTOP }));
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
    expect(readFileSync(modelPath, "utf8")).toContain(`\nv ${await visitor.page.innerText("#model")} 0\n`);
  });

  test("a model that is too long to show is copied whole", async () => {
    const literals = Array.from({ length: 2500 }, (_, index) => index + 1);
    await visitor.drop("h1", [
      scratch()(
        "f.cnf",
        literals.map((literal) => [literal]),
      ),
    ]);
    await visitor.answerTo("Solve");
    expect(await visitor.page.innerText("#answer")).toMatch(
      /first 2,000 of 2,500 literals.*\s1 2 3 .* 2000\n/s,
    );
    await visitor.press("Copy the model");
    await visitor.page.getByText("Copied").waitFor();
    expect(await visitor.clipboard()).toBe(`s SATISFIABLE\nv ${literals.join(" ")} 0\n`);
  });

  test("what each technique removed is what the library counts", async () => {
    await visitor.press("Pigeons");
    // With RAT steps, counting would end the search before it vivifies.
    await visitor.page.selectOption("#format", "lrat");
    await visitor.answerTo("Solve");
    const { statistics } = solveSync(parseDimacs(await visitor.page.inputValue("#formula-text")), {
      proof: "lrat",
    });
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
    await visitor.page.fill("#proof-text", TEXT_PROOF);
    expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof verified.*text DRAT/s);
    await visitor.page.fill("#proof-text", "c nothing justifies this\n0\n");
    expect(await visitor.answer()).toMatch(/^No answer yet/);
    expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof not verified.*line 2/s);
  });

  test("the keyboard alone starts a long search, sees its progress, stops it and starts another", async () => {
    const { page } = visitor;
    await visitor.pressByKeyboard("Too hard");
    await visitor.pressByKeyboard("Solve");
    await page.locator("#answer .activity", { hasText: /\d conflicts/ }).waitFor();
    const [worker] = page.workers();
    await Promise.all([worker.waitForEvent("close"), page.keyboard.press("Enter")]);
    expect(await visitor.answer()).toMatch(/^Stopped/);
    expect(await visitor.focused()).toBe("Solve");
    expect(await page.isVisible("#download")).toBe(false);
    await page.fill("#formula-text", "p cnf 1 1\n1 0\n");
    expect(await visitor.answerTo("Solve")).toMatch(/^Satisfiable/);
  });

  test("a formula and a binary proof are dropped together", async () => {
    const path = scratch();
    await visitor.drop("h1", [path("p.lrat", proofOfPigeons({ proof: "lrat" })), path("f.cnf", PIGEONS)]);
    expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof verified.*binary LRAT/s);
  });

  test("a file goes to the box that it is dropped on or chosen for, and can be removed", async () => {
    const path = scratch();
    await visitor.drop("#proof-text", [path("steps", proofOfPigeons({ proof: "drat" }))]);
    await visitor.choose("formula", path("clauses", PIGEONS));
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
      expect((await page.innerText("body")).length).toBeLessThan(20_000);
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

  test("a missing formula is asked for", async () => {
    expect(await visitor.answerTo("Solve")).toMatch(/^No formula/);
    await visitor.page.keyboard.insertText("p cnf 2 1\n1 2 0\n");
    expect(await visitor.answerTo("Solve")).toMatch(/^Satisfiable\s+Certified/);
    expect(await visitor.tone()).toBe("good");
  });

  describe("archives", () => {
    for (const { extension, program, args } of ARCHIVES) {
      test.skipIf(!which.sync(program, { nothrow: true }))(
        `.${extension} is read as formula and as proof (needs ${program})`,
        async () => {
          const pack = (input) =>
            execaSync(program, args, { input, encoding: "buffer", stripFinalNewline: false }).stdout;
          const path = scratch();
          // Only their content tells these two apart.
          await visitor.drop("h1", [
            path(`a.${extension}`, pack(proofOfPigeons({ proof: "drat" }))),
            path(`b.${extension}`, pack(PIGEONS)),
          ]);
          expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof verified\s.*binary DRAT/s);
          expect(await visitor.answerTo("Solve")).toMatch(/^Unsatisfiable\s+Certified/);
        },
      );
    }

    test.each(["formula", "proof"])(
      "a %s's archive that is cut short is an error, and no verdict",
      async (role) => {
        const path = scratch();
        const archives = { formula: gzipSync(PIGEONS), proof: gzipSync(TEXT_PROOF) };
        archives[role] = archives[role].subarray(0, 100);
        await visitor.drop("h1", [path("f.cnf.gz", archives.formula), path("p.drat.gz", archives.proof)]);
        expect(await visitor.answerTo("Check the proof")).toMatch(
          new RegExp(`^No answer\\s+${role}: the gzip .*truncated`),
        );
      },
    );
  });

  describe("what is no formula, or no proof", () => {
    test.each([
      ["p.drat.gz", gzipSync(LEMMAS), "looks like a DRAT or LRAT proof"],
      ["unfinished.drat", "-1 2 0\n", "named like a proof"],
      ["cut.cnf", "p cnf 2 2\n1 0\n-1", "the last clause lacks its 0"],
    ])("%s in the formula's box is refused, with no offer to read it", async (name, content, cause) => {
      await visitor.drop("#formula-text", [scratch()(name, content)]);
      expect(await visitor.answerTo("Solve")).toMatch(new RegExp(`^No answer\\s.*${cause}`, "s"));
      expect(await visitor.page.getByRole("button", { name: READ_ANYWAY }).count()).toBe(0);
    });

    test("a formula without a header is read on request, which holds for that formula alone", async () => {
      await visitor.page.fill("#formula-text", "1 0\n-1 0\n");
      const refusal = await visitor.answerTo("Solve");
      expect(refusal).toMatch(/^No answer\s.*"p cnf 1 2" would fit$/s);
      expect(await visitor.answerTo(READ_ANYWAY)).toMatch(/^Unsatisfiable, with a warning/);
      expect(await visitor.answerTo("Check this proof")).toMatch(/^Proof verified, with a warning/);
      await visitor.page.fill("#formula-text", "2 0\n-2 0\n");
      await visitor.page.fill("#proof-text", "0\n");
      expect(await visitor.answerTo("Check the proof")).toMatch(/^No answer\s.*no header/s);
      expect(await visitor.answerTo(READ_ANYWAY)).toMatch(/^Proof verified, with a warning/);
    });

    test("with a wrong header, neither answer nor verdict is green", async () => {
      await visitor.page.fill("#formula-text", "p cnf 1 1\n1 0\n-1 0\n");
      expect(await visitor.answerTo("Solve")).toContain("Unsatisfiable, with a warning");
      expect(await visitor.tone()).toBe("doubtful");
      expect(await visitor.page.innerText("#answer .warnings")).toContain("the header declares 1 clause");
      expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof verified, /);
      expect(await visitor.tone()).toBe("doubtful");
    });

    test.each([
      ["dropped on", (path) => visitor.drop("#proof-text", [path])],
      ["chosen for", (path) => visitor.choose("proof", path)],
    ])("a formula that is %s the proof's box is not taken", async (_, give) => {
      await visitor.page.fill("#proof-text", "0\n");
      await give(scratch()("<b>.gz", gzipSync(PIGEONS)));
      expect(await visitor.contentOf("proof")).toBe("0\n");
      expect(await visitor.page.innerText("#notice")).toMatch(/^<b>\.gz is a formula/);
    });

    test("a proof that was given for an earlier formula is marked, and so is its refusal", async () => {
      const { page } = visitor;
      await page.fill("#proof-text", TEXT_PROOF);
      await visitor.drop("h1", [scratch()("f.cnf", PIGEONS)]);
      expect(await page.innerText("#proof")).not.toContain("earlier formula");
      await visitor.press("Factors");
      expect(await page.innerText("#proof")).toContain("earlier formula");
      expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof not verified.*earlier formula/s);
      await page.fill("#formula-text", PIGEONS);
      expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof verified/);
      expect(await page.innerText("main")).not.toContain("earlier formula");
    });

    test("an empty proof file is not verified", async () => {
      const path = scratch();
      await visitor.drop("h1", [path("f.cnf", PIGEONS), path("p.drat", "")]);
      expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof not verified/);
    });

    test("a proof in a format that is not checked is an error, and no verdict", async () => {
      await visitor.page.fill("#formula-text", PIGEONS);
      await visitor.page.fill("#proof-text", "pseudo-Boolean proof version 2.0\nf 81\n");
      expect(await visitor.answerTo("Check the proof")).toMatch(/^No answer\s.*VeriPB/s);
    });

    test.each([
      ["formula", "1 x 0", "x 0"],
      ["proof", "1 x 0", "1 x 0"],
      ["proof", "31 0\n-31 0", "-31 0"],
    ])("a fault in the %s, %j, gets the caret", async (role, fault, before) => {
      const comments = "c é\n".repeat(40);
      await visitor.page.fill("#formula-text", PIGEONS);
      await visitor.page.fill("#proof-text", "0\n");
      await visitor.page.fill(`#${role}-text`, `${comments}${fault}\n${comments}0\n`);
      await visitor.answerTo("Check the proof");
      expect(await visitor.caret()).toEqual({ box: `${role}-text`, before, isInView: true });
    });
  });

  describe("dropped files", () => {
    test.each([
      ["proof.out", TEXT_PROOF],
      ["lemmas.cnf", LEMMAS],
      ["out", proofOfPigeons({ proof: "lrat", binary: false })],
    ])("%s is known as the proof, with its formula or after it", async (name, content) => {
      const path = scratch();
      const [formula, proof] = [path("problem.txt", PIGEONS), path(name, content)];
      for (const drops of [
        [[formula, proof]],
        [[proof, formula]],
        [[formula], [proof]],
        [[proof], [formula]],
      ]) {
        for (const files of drops) await visitor.drop("h1", files);
        expect([await visitor.contentOf("formula"), await visitor.contentOf("proof")]).toEqual([
          "problem.txt",
          name,
        ]);
        await visitor.press("Remove the formula's file");
        await visitor.press("Remove the proof's file");
      }
    });

    test.each([
      ["two formulas", [PIGEONS, PIGEONS]],
      ["two proofs", [TEXT_PROOF, LEMMAS]],
      ["three files", [PIGEONS, TEXT_PROOF, LEMMAS]],
    ])("of %s, none is taken", async (_, contents) => {
      const path = scratch();
      await visitor.drop(
        "h1",
        contents.map((content, index) => path(`file${index}`, content)),
      );
      expect(await visitor.page.getByRole("alert").innerText()).toMatch(/^Nothing was taken/);
      expect([await visitor.contentOf("formula"), await visitor.contentOf("proof")]).toEqual(["", ""]);
    });
  });

  describe("nothing is lost", () => {
    test("the texts that the browser restores after Back are solved and checked", async () => {
      const { page } = visitor;
      await page.fill("#formula-text", PIGEONS);
      await page.fill("#proof-text", TEXT_PROOF);
      await page.goto("about:blank");
      await page.goBack();
      expect(await visitor.answerTo("Solve")).toMatch(/^Unsatisfiable/);
      expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof verified.*the text in the box/s);
    });

    test("the proof just made is checked, and its answer outlasts the check and the proof's box", async () => {
      const { page } = visitor;
      await page.fill("#formula-text", PIGEONS);
      await visitor.answerTo("Solve");
      expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof verified.*the proof just made/s);
      await page.locator("#proof-text").press("0");
      expect(await visitor.answer()).toMatch(/^Unsatisfiable/);
      expect(await visitor.answerTo("Check the proof")).toMatch(/^Proof not verified.*the text in the box/s);
      expect(await visitor.answerTo("Check this proof")).toMatch(/^Proof verified.*the proof just made/s);
      expect(readFileSync(await visitor.download(scratch()), "utf8")).toBe(TEXT_PROOF);
    });

    test.each([
      ["an example", () => visitor.press("Factors")],
      ["a drop", () => visitor.drop("#formula-text", [scratch()("photo.jpg", "stray")])],
      ["a key", () => visitor.page.locator("#formula-text").press("c")],
    ])("Undo brings back the text and the answer after %s", async (_, slip) => {
      await visitor.page.fill("#formula-text", PIGEONS);
      await visitor.answerTo("Solve");
      await slip();
      expect(await visitor.answer()).toMatch(/^No answer yet/);
      await visitor.press("Undo");
      expect(await visitor.contentOf("formula")).toBe(PIGEONS);
      expect(await visitor.answer()).toMatch(/^Unsatisfiable/);
      expect(readFileSync(await visitor.download(scratch()), "utf8")).toBe(TEXT_PROOF);
    });

    test("Redo brings back what Undo took away, even after another change", async () => {
      await visitor.page.fill("#formula-text", "c first");
      await visitor.press("Pigeons");
      await visitor.page.fill("#formula-text", "c second");
      await visitor.press("Undo");
      expect(await visitor.contentOf("formula")).toBe("c first");
      await visitor.press("Factors");
      await visitor.press("Redo");
      expect(await visitor.contentOf("formula")).toBe("c second");
    });
  });

  describe("a long run", () => {
    test("shows its time and the size of its proof, and goes on when the proof is discarded", async () => {
      const { page } = visitor;
      const changes = async (selector) => {
        const before = await page.innerText(selector);
        await expect.poll(() => page.innerText(selector), { timeout: 60_000 }).not.toBe(before);
      };
      await visitor.press("Too hard");
      await visitor.press("Solve");
      await page.getByText(/\d [kM]B of proof so far/).waitFor();
      await changes("#growing span");
      await changes("#answer .time");
      await visitor.press("Discard the proof");
      await page.locator("#growing").waitFor({ state: "hidden" });
      await changes("#answer .activity");
      expect(await visitor.answerTo("Stop")).toMatch(/^Stopped/);
    });

    test("takes no dropped file, and still says so when it has ended", async () => {
      await visitor.press("Too hard");
      await visitor.press("Solve");
      await visitor.dropWithoutWaiting("#formula-text", [scratch()("f.cnf", PIGEONS)]);
      await visitor.answerTo("Stop");
      expect(await visitor.page.innerText("#notice")).toMatch(/^Nothing was taken.*running/);
      expect(await visitor.contentOf("formula")).toMatch(/^c 3,600 random/);
    });

    test("that needs RAT steps in LRAT offers a control for them, and names no flag", async () => {
      const { page } = visitor;
      await visitor.drop("h1", [scratch()("f.cnf", tseitin(1, 40, 4))]);
      await page.selectOption("#format", "lrat");
      await visitor.press("Solve");
      await page
        .getByText(/needs RAT/)
        .filter({ visible: true })
        .waitFor();
      expect(await page.innerText("#answer")).not.toContain("--rat");
      await visitor.press("Solve again with RAT");
      await page.getByRole("heading", { name: "Unsatisfiable" }).waitFor();
      expect(await page.inputValue("#format")).toBe("lrat with rat");
      expect(await visitor.answerTo("Check this proof")).toMatch(/^Proof verified.*text LRAT/s);
    });

    test("needs no proof to be certified", async () => {
      await visitor.page.fill("#formula-text", PIGEONS);
      await visitor.page.selectOption("#format", "no proof");
      expect(await visitor.answerTo("Solve")).toMatch(/^Unsatisfiable\s+Certified/);
      expect(await visitor.page.isVisible("#download")).toBe(false);
      expect(await visitor.answerTo("Check the proof")).toMatch(/^No proof/);
    });
  });

  test("a phone's screen shows the progress with Stop, and an error with its caret", async () => {
    const { page } = visitor;
    await page.setViewportSize(PHONE);
    onTestFinished(() => page.setViewportSize(DESKTOP));
    await visitor.press("Too hard");
    await visitor.press("Solve");
    await page.locator("#growing").waitFor();
    for (const part of ["#stop", "#answer .activity", "#answer .time", "#discard"])
      expect(await visitor.isOnScreen(part), part).toBe(true);
    await visitor.answerTo("Stop");
    await page.fill("#formula-text", "p cnf 1 1\nx 0\n");
    await visitor.answerTo("Solve");
    expect(await page.innerText("#formula .fault")).toMatch(/^formula:2:1/);
    for (const part of ["#formula-text", "#formula .fault"])
      expect(await visitor.isOnScreen(part), part).toBe(true);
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
