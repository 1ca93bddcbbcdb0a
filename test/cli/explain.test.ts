import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MEDIUM_TRAILS } from "../../spec/arbitrary-trails.js";
import { fatesIn } from "../../tools/explain/fates.js";
import { explain, STAGES } from "../../tools/explain/stages.js";
import { parseCase } from "../../tools/trail-case.js";
import { qedsat, scratch } from "../support/command.js";
import { pigeonhole } from "../support/formulas.js";
import { projectPath } from "../support/paths.js";
import { forAllTrails } from "../support/trails.js";

const EXAMPLE = projectPath("examples/trail.json");
const TRAIL = [{ literal: 1 }, { literal: 2, reason: [2, -1] }, { literal: 3 }];
const explainJson = (value, ...flags) => qedsat(["explain", "-", ...flags], { input: JSON.stringify(value) });
const sameInAll = (clause) => Object.fromEntries(STAGES.map((stage) => [stage, clause]));

test("--json gives each stage's clause, and the verdict on a learned one", async () => {
  expect(JSON.parse((await qedsat(["explain", EXAMPLE, "--json"])).stdout)).toEqual({
    deduced: [-2, -4, -5, -7, -8, -9],
    local: [-2, -4, -5, -7, -8, -9],
    recursive: [-2, -5, -7, -8, -9],
    shrink: [-2, -5, -6, -9],
    minAllUip: [-2, -5, -6, -9],
    learned: { sound: true, conflicting: true, redundant: [-4] },
  });
});

test("an array of trails gives an array", async () => {
  const root = [{ literal: -1_000_000_000, reason: [-1_000_000_000] }];
  const { stdout } = await explainJson(
    [
      { trail: TRAIL, clause: [-3, -2, -1, -2] },
      { trail: root, conflict: [1_000_000_000] },
      { trail: [...TRAIL, ...root], clause: [1_000_000_000, -3] },
      { trail: [], conflict: [] },
    ],
    "--json",
  );
  expect(JSON.parse(stdout)).toEqual([
    { deduced: [-1, -2, -3], ...sameInAll([-1, -3]) },
    { deduced: [], ...sameInAll([]) },
    { deduced: [-3, 1_000_000_000], ...sameInAll([-3]) },
    { deduced: [], ...sameInAll([]) },
  ]);
});

test("the text calls an unsound learned clause unsound", async () => {
  const { stdout, exitCode } = await explainJson({ trail: TRAIL, clause: [-1, -2, -3], learned: [-2, -3] });
  expect(stdout).toMatch(
    /learned: \(-2 -3\)\n {2}unsound: .*\n {2}wrongly dropped: -1,[^$]*no redundant literal is left$/,
  );
  expect(exitCode).toBe(0);
});

test("every literal of every stage gets a cause", () => {
  forAllTrails(MEDIUM_TRAILS, 500, ({ trail, conflict }) => {
    for (const premise of [{ conflict }, { clause: conflict }]) {
      const explanation = explain({ trail: trail.entries, ...premise });
      for (const stage of STAGES) {
        const fates = fatesIn(stage, trail, explanation);
        expect(fates.filter(({ outcome }) => outcome !== "removed").map(({ literal }) => literal)).toEqual(
          explanation[stage],
        );
        expect(fates.map(({ why }) => why).join("\n")).not.toMatch(/undefined|NaN|, $/m);
      }
    }
  });
});

test("--svg draws the levels, and marks each kind of literal", async () => {
  const picture = scratch()("graph.svg");
  expect((await qedsat(["explain", EXAMPLE, "--svg", picture])).exitCode).toBe(0);
  const svg = readFileSync(picture, "utf8");
  const roleOf = (literal) => new RegExp(`>${literal}</text>\\n<text[^>]*>(\\w+)</text>`).exec(svg)?.[1];
  expect([1, 2, 3, 4, 6, 9, 10].map(roleOf)).toEqual([
    "poison",
    "kept",
    "removable",
    "removed",
    "UIP",
    "UIP",
    undefined,
  ]);
  expect(svg).toContain(">level 4</text>");
});

test("--svg does not overwrite the trail file", async () => {
  const text = JSON.stringify({ trail: TRAIL, clause: [-1] });
  const path = scratch()("trail.json", text);
  expect(await qedsat(["explain", path, "--svg", path])).toMatchObject({ exitCode: 1, stdout: "" });
  expect(readFileSync(path, "utf8")).toBe(text);
});

const withEntry = (entry) => ({ trail: [...TRAIL, entry], clause: [-1] });

test.each([
  [withEntry({ literal: -2 }), "entry 4 (literal -2): entry 2 has assigned its variable already"],
  [
    withEntry({ literal: 4, reason: [-1] }),
    "entry 4 (literal 4): its reason does not hold the literal itself",
  ],
  [
    withEntry({ literal: 4, reason: [4, 1] }),
    "entry 4 (literal 4): its reason holds 1, which no earlier entry makes false",
  ],
  [withEntry({ literal: 4, reason: [4, -4] }), "entry 4 (literal 4): its reason holds -4"],
  [withEntry({ literal: 0 }), 'entry 4, "literal" must be a whole number other than 0'],
  [withEntry({ literal: 4, reason: [4, "x"] }), 'entry 4, "reason", item 2 must be a whole number'],
  [withEntry(4), 'entry 4 must be an object with a "literal"'],
  [{ trail: TRAIL, conflict: [-1, 2] }, '"conflict" holds 2, which the trail does not make false'],
  [{ trail: TRAIL }, 'it must have either a "conflict" or a "clause"'],
  [{ trail: TRAIL, conflict: [], clause: [] }, 'it must have either a "conflict" or a "clause"'],
  [{ clause: [] }, '"trail" must be an array of entries'],
  [null, 'it must be an object with a "trail"'],
])("an invalid trail is refused with the entry and the cause: %#", (json, message) => {
  expect(() => parseCase(json, "t.json", expect.fail)).toThrow(`t.json: ${message}`);
});

test.each([
  ['{ "trail": [\n  { literal: 1 }', "<stdin>:2:5: not a JSON trail file: invalid symbol"],
  ['{ "trail": [', "<stdin>:1:13: not a JSON trail file: it ends too early"],
  ['{ "trail": [], "clause": [1] }', '<stdin>: "clause" holds 1, which the trail does not make false'],
])("%j is one line of error", async (input, message) => {
  expect(await qedsat(["explain", "-"], { input })).toMatchObject({
    exitCode: 1,
    stdout: "",
    stderr: `qedsat: error: ${message}`,
  });
});

test("a null reason is a decision, and a misspelt key gets a warning", () => {
  const warnings = [];
  const trail = [
    { literal: 1, reason: null },
    { literal: 2, reasons: [2, -1] },
  ];
  const parsed = parseCase({ trail, clause: [-1] }, "t.json", (key) => warnings.push(key));
  expect(parsed.given.trail).toEqual([{ literal: 1 }, { literal: 2 }]);
  expect(warnings).toEqual(["reasons"]);
});

test("solve --audit runs the plain build, and makes the same search", async () => {
  const formula = scratch()("f.cnf", pigeonhole(5));
  const [plain, audited] = await Promise.all(
    [[], ["--audit"]].map(async (flags) => JSON.parse((await qedsat([formula, "--json", ...flags])).stdout)),
  );
  expect(audited).toEqual({ ...plain, engine: "js" });
});
