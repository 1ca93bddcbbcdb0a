import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_CLAUSES, MAX_VARIABLE } from "../../checker/kernel/readers/limits.js";
import { dimacsReader } from "../support/dimacs.js";
import { randomFormula, toDimacs, toFormula } from "../support/formulas.js";
import { hasShared, sharedPath } from "../support/paths.js";
import { readClauses } from "../support/read-clauses.js";
import { bytesOf, everySplit, outcomeOf } from "./chunks.js";

function read(chunks: Uint8Array[], strict = false, name = "f.cnf") {
  const warnings: string[] = [];
  const reader = dimacsReader({ name, strict, onWarning: (message) => warnings.push(message) });
  for (const chunk of chunks) reader.push(chunk);
  const formula = reader.finish().copy();
  return { ...formula, literals: [...formula.literals], warnings };
}

function readEveryWay(input: string | Uint8Array, strict = false) {
  const [whole, ...others] = everySplit(input).map((chunks) => outcomeOf(() => read(chunks, strict)));
  for (const other of others) expect(other).toEqual(whole);
  return whole;
}

function readRelaxed(text: string) {
  const warnings: string[] = [];
  const reader = dimacsReader({ name: "f", relaxed: true, onWarning: (line) => warnings.push(line) });
  reader.push(bytesOf(text));
  return { formula: reader.finish().copy(), warnings };
}

const PLAIN = "p cnf 3 2\n1 -2 0\n3 0\n";
const utf16 = Buffer.from(`\ufeffc \u010a\u0d0a 5 0\n${PLAIN}`, "utf16le");

describe("read silently", () => {
  test.each<[string, string | Uint8Array]>([
    ["CRLF", PLAIN.replaceAll("\n", "\r\n")],
    ["CR", `c x\n${PLAIN}`.replaceAll("\n", "\r")],
    ["tabs, padding and no final newline", " p\t cnf  3 2 \n\n\t1\t-2  0\n 3 0"],
    ["split and joined clauses", "p cnf 3 2\n1\n-2\n0 3 0\n"],
    ["comments anywhere", "c\np cnf 3 2 c x\n1 c 7 0\ncomment\n-2 0 comment\n3 0c 8 0\nc end"],
    ["long comments of any bytes", `c${"\xff\0".repeat(50)}\n${PLAIN}`],
    ["upper case", "C x\nP CNF 3 2\n1 -2 0\n3 0\n"],
    ["the SATLIB trailer", `${PLAIN}%\n0\n\n`],
    ["a UTF-8 mark", `\xef\xbb\xbf${PLAIN}`],
    ["UTF-16, low byte first", utf16],
    ["UTF-16, high byte first", Buffer.from(utf16).swap16()],
  ])("%s", (_, input) => {
    expect(readEveryWay(input, true)).toEqual({
      literals: [1, -2, 0, 3, 0],
      clauseCount: 2,
      maxVariable: 3,
      declaredVariables: 3,
      length: 5,
      warnings: [],
    });
  });

  test("empty clauses, duplicates and tautologies stay as written", () => {
    expect(readEveryWay("p cnf 1 3\n0\n1 1 -1 0\n0\n", true)).toMatchObject({
      literals: [0, 1, 1, -1, 0, 0],
    });
  });

  test("the highest variable costs no memory", () => {
    const formula = readEveryWay(`p cnf ${MAX_VARIABLE} 1\n-${MAX_VARIABLE} 0\n`, true);
    expect(formula).toMatchObject({ literals: [-MAX_VARIABLE, 0], maxVariable: MAX_VARIABLE });
  });

  test("a large formula comes back as it was written", () => {
    const clauses = randomFormula(1, 5000, 3000);
    expect(read([bytesOf(toDimacs(clauses))]).literals).toEqual([...toFormula(clauses).literals]);
  });
});

describe("read with a warning, and refused when strict", () => {
  test.each<[string, number[], string]>([
    [
      "p cnf 2 1\n1 0\n2 0\n-1 0\n",
      [1, 0, 2, 0, -1, 0],
      "3:1: the header declares 1 clause but the file has 3",
    ],
    ["p cnf 1 1\r\n1 -2 3 0\r\n", [1, -2, 3, 0], "2:3: the header declares 1 variable but the highest is 3"],
    ["p cnf 2 2\n1 2 0\n3 0\n", [1, 2, 0, 3, 0], "3:1: the header declares 2 variables but the highest is 3"],
    [
      "p cnf 1 2\n2 1 0\n-1 1 0\n",
      [2, 1, 0, -1, 1, 0],
      "2:1: the header declares 1 variable but the highest is 2",
    ],
    ["p cnf 1 1\n1 0\n0\nc\n", [1, 0], "3:1: a lone 0 follows the declared clauses"],
    ["p cnf 0 0\n0", [], "2:1: a lone 0 follows the declared clauses"],
    ["p cnf 2 1\nc ind 1 0\nP CNF 2 1\n1 0\n", [1, 0], "3:1: the header is repeated"],
  ])("%j", (input, literals, message) => {
    const clauseCount = literals.filter((literal) => literal === 0).length;
    const warnings = [expect.stringContaining(`f.cnf:${message}; `)];
    expect(readEveryWay(input)).toMatchObject({ literals, clauseCount, warnings });
    expect(readEveryWay(input, true)).toBe(`f.cnf:${message}`);
  });
});

describe("a text that may have another meaning is read only if relaxed", () => {
  const HEADERLESS = "c\n1 2 0\n-3 0\n";

  test.each<[string, number[], RegExp]>([
    [HEADERLESS, [1, 2, 0, -3, 0], /2:1: no header: the header "p cnf 3 2" would fit/],
    ["2 1 0\n2 -1 0\n", [2, 1, 0, 2, -1, 0], /1:1: no header, .* weight; .*"p cnf 2 2"/],
    ["-1 2 0\n0\n", [-1, 2, 0, 0], /1:1: no header: .*proof swapped\?/],
    ["-1 2\n3 0\n", [-1, 2, 3, 0], /1:4: no header, and this line may lack its 0/],
    ["-1 0\n2", [-1, 0, 2, 0], /2:1: the last clause lacks its 0: the file is probably truncated/],
    ["p cnf 2 2\n1 0\n-1", [1, 0, -1, 0], /3:1: the last clause lacks its 0: the file is probably truncated/],
    ["p cnf 2 2\n1 0\n1 2\nc\n", [1, 0, 1, 2, 0], /3:3: the last clause lacks its 0: it was forgotten/],
    ["p cnf 2 3\n1 2 0\n", [1, 2, 0], /2:5: .* 3 clauses but the file has 1: the file is probably truncated/],
    ["p cnf 2 2\n1 2\n-1 0\n", [1, 2, -1, 0], /2:3: .* has 1: this line probably lacks its 0/],
    ["p cnf 2 2\r\n1 2 \r\n\r\n-1 0\r\n", [1, 2, -1, 0], /2:3: .* has 1: this line probably lacks its 0/],
    ["p cnf 1 1\n1 0\n%\n-1 0\n", [1, 0], /3:1: "%" ends the formula, but text follows on line 4/],
    ["p cnf 1 2\n1 0\n%\n-1 0\n", [1, 0], /3:1: "%" ends the formula/],
    ["p cnf 1 1\n1 0\n%\n0 -1 0\n", [1, 0], /3:1: "%" ends the formula/],
    ["p cnf 1 1\n1 0\n%\n0\n0\n", [1, 0], /3:1: "%" ends the formula, but text follows on line 5/],
    ["p cnf 2 2\n5 1 2 0\n7 -1 0\n", [5, 1, 2, 0, 7, -1, 0], /2:1: .* highest is 7: .* MaxSAT weight/],
    ["p cnf 2 2\n1 0 0\n2 0\n", [1, 0, 0, 2, 0], /2:5: .* has 3: this 0 may be stray/],
    ["p cnf 2 1\n1 0\n2 0\n0\n", [1, 0, 2, 0, 0], /4:1: .* has 3: this 0 may be stray/],
  ])("%j", (input, literals, message) => {
    const refusal = readEveryWay(input);
    expect(refusal).toMatch(message);
    const { warnings, formula } = readRelaxed(input);
    expect(warnings[0]).toMatch(message);
    expect([...formula.literals]).toEqual(literals);
    expect(formula.clauseCount).toBe(literals.filter((literal) => literal === 0).length);

    const isReadableIfRelaxed = input === HEADERLESS;
    expect(() => read([bytesOf(input)])).toThrow(expect.objectContaining({ isReadableIfRelaxed }));
    expect(String(refusal).includes("relaxed: true")).toBe(isReadableIfRelaxed);
  });

  test("no cut of a formula is read as another formula, or is advised to be", () => {
    const text = "c x\np cnf 12 3\n1 -12 0\n10\n-2 0\n-1 10 0";
    for (let end = 0; end < text.length; end++)
      expect(() => read([bytesOf(text.slice(0, end))])).toThrow(
        expect.objectContaining({ isReadableIfRelaxed: false }),
      );
  });
});

describe("refused with place and cause", () => {
  test.each<[string, RegExp]>([
    ["", /1:1: neither header nor clause.*truncated/],
    ["c only\n", /1:1: neither header nor clause/],
    [`p cnf 2 ${MAX_CLAUSES}\n1 0\n`, /2:3: .* but the file has 1: .*truncated/],
    ["p cnf 2 1\n1 0\n2", /3:1: .*lacks its 0.*truncated/],
    ["1 0\n2", /2:1: .*lacks its 0.*truncated/],
    ["\xff\xfe0\0\n", /inside a character.*truncated/],
    ["p cnf 2\n1 0\n", /1:7: the header stops short/],
    ["p cnf 2 -1\n", /1:9: expected the number of clauses/],
    ["p cnf 2 1 9\n1 0\n", /1:11: expected the end of the header/],
    ["p cnf 1 1\np cnf 2 1\n1 0\n", /2:7: a second header, which differs/],
    ["p cnf 1 1\np cnf 1 2\n1 0\n", /2:9: a second header, which differs/],
    ["p cnf 1 1\n1 0\np cnf 1 1\n-1 0\n", /3:1: a second header/],
    ["p cnf 1 1\n1\np cnf 1 1\n0\n", /3:1: a second header/],
    ["p cnf 2 2\n1 2\n-1\n", /2:3: .*this line probably lacks its 0/],
    ["p cnf 2 4\n1 2\n0\n", /3:1: .*truncated/],
    ["p cnf 2 1\n1 \xe2\x88\x922 0\n", /2:3: .*Unicode minus/],
    ["p cnf 2 1\n1 \x962 0\n", /2:3: .*Unicode minus or dash/],
    ["p cnf 2 1\n1\xc2\xa02 0\n", /2:1: .*no-break space/],
    ["p\xa0cnf 2 1\n1 2 0\n", /1:1: .*no-break space/],
    ["p cnf 2 1\n\xef\xbb\xbf1 2 0\n", /2:1: .*invisible/],
    ["1 0\np cnf 1 1\n", /2:1: the header comes after/],
    ["p cnf 2 1\n1 cat 2 0\n", /2:3: expected a literal but found "cat"$/],
    ["p cnf 2 1\n1 -0 \n", /2:3: .*"-0"/],
    ["p cnf 2 1\n1 - 2 0\n", /2:3: .*"-"/],
    ["p cnf 2 1\n1-2 0\n", /2:1: .*"1-2"/],
    ["p cnf 2 1\n\x1b[2J 0\n", /2:1: .*"\\x1b\[2J"/],
    [`p cnf ${MAX_VARIABLE + 1} 1\n`, /1:7: .*past the limit/],
    [`p cnf 1 ${MAX_CLAUSES + 1}\n`, /1:9: .*past the limit/],
    [`p cnf 1 1\n-${MAX_VARIABLE + 1} 0\n`, /2:1: .*past the limit/],
    [`p cnf 1 1\n1 ${2 ** 32 + 1} 0\n`, /2:3: .*past the limit/],
    [`p cnf 1 1\n1 ${"9".repeat(99)} 0\n`, /2:3: .*past the limit/],
    ["p wcnf 1 1 9\n9 1 0\n", /1:3: .*WCNF/],
    ["3 1 0\nh 1 2 0\n", /2:1: .*WCNF/],
    ["p cnf 2 1\ne 1 2 0\n", /2:1: .*QDIMACS/],
    ["p cnf 2 1\nx1 2 0\n", /2:1: .*XOR/],
    ["1 2 0\nd 1 2 0\n", /2:1: .*proof swapped\?/],
    ["9 d 1 0\n", /1:3: .*proof/],
    ["a\x02\x04\0", /1:1: .*proof swapped\?/],
  ])("%j", (input, message) => {
    expect(readEveryWay(input)).toMatch(new RegExp(`^f\\.cnf:.*${message.source}`));
  });

  test.each([
    ["1 \u22122", /2:3: .*Unicode minus/],
    ["1\u00a02", /2:1: .*no-break space/],
  ])("%j is named in UTF-16 too", (clause, message) => {
    expect(readEveryWay(Buffer.from(`\ufeffp cnf 2 1\n${clause} 0\n`, "utf16le"))).toMatch(message);
  });

  test.each(["f.cnf", "cnf/f.cnf"])("a tar archive of %s is named", (member) => {
    const tar = `${member.padEnd(257, "\0")}ustar`.padEnd(512, "\0") + `c\n${PLAIN}`.padEnd(512, "\0");
    expect(() => read([bytesOf(tar)])).toThrow(/^f.cnf:1:1: this is a tar archive/);
  });

  test("a file named as a proof needs a header to pass for a formula", () => {
    expect(() => read([bytesOf("1 0\n0\n")], false, "f.drat")).toThrow(/proof/);
    expect(read([bytesOf(PLAIN)], false, "f.drat").clauseCount).toBe(2);
  });

  test.each(["f.wcnf", "F.WCNF.xz", "f.wcnf.lzma"])("%s needs a header to pass for CNF", (name) => {
    expect(() => read([bytesOf("1 2 0\n")], false, name)).toThrow(/WCNF/);
    expect(read([bytesOf(PLAIN)], false, name).clauseCount).toBe(2);
  });

  test("even a relaxed reader refuses too few clauses of which the last is open", () => {
    expect(() => readRelaxed("p cnf 2 3\n1 2 0\n-1")).toThrow(/truncated$/);
  });

  test("an endless word is refused before it ends", () => {
    expect(() => dimacsReader({ name: "f" }).push(new Uint8Array(100))).toThrow(/^f:1:1: /);
  });
});

test("every chunk split gives the same formula, warnings or refusal", () => {
  const piece = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom("1 ", "-2 ", "34 ", "0 ", "0\n", "0\r\n", "\n", "\r", "\t") },
    fc.constantFrom("c", "c x\n", "-", "0", "7", "%", "p", "\0", "\f", "1073741823 ", "4294967297 "),
  );
  const header = fc.option(fc.tuple(fc.nat(40), fc.nat(4)));
  fc.assert(
    fc.property(header, fc.array(piece, { maxLength: 14, size: "max" }), (counts, pieces) => {
      readEveryWay((counts ? `p cnf ${counts.join(" ")}\n` : "") + pieces.join(""));
    }),
    { numRuns: 1000 },
  );
});

test.skipIf(!hasShared)(
  "odd formulas from the wild are read as an independent reader reads them",
  async () => {
    const rows = readFileSync(sharedPath("odd-formulas/expected.tsv"), "utf8").trim().split("\n").slice(1);
    expect(rows).not.toEqual([]);
    for (const [file, expected, warns] of rows.map((row) => row.split("\t"))) {
      const path = sharedPath(`odd-formulas/${file}`);
      const outcome = outcomeOf(() => read([readFileSync(path)]));
      if (typeof outcome === "string") expect(expected, outcome).toBe("REFUSED");
      else {
        expect(expected, file).not.toBe("REFUSED");
        expect(outcome.literals, file).toEqual([...toFormula(await readClauses(path)).literals]);
        expect(outcome.warnings.length > 0, file).toBe(warns === "yes");
      }
    }
  },
);
