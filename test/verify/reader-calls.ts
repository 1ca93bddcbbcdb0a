// The calls that the proved reader gets for ordinary, odd and damaged files, each with the shipped program's result.

import { vi } from "vitest";
import { DimacsParser } from "../../checker/kernel/proved/dimacs-parser.js";
import { below, seededRandom } from "../../spec/random.js";
import { bytesOf, outcomeOf } from "../proof/chunks.js";
import { dimacsReader } from "../support/dimacs.js";
import { randomFormula, toDimacs } from "../support/formulas.js";

const TEXTS = [
  toDimacs(randomFormula(1, 300, 12)),
  "C x\r\nP CNF 3 2 c\r\np cnf 3 2\r1\t-002\n0c\n\f1073741823 -999999999 0\n0\n%\n0\nc the end\n",
  "1 2 0\n0\n-1 0 0\n3 4 5 6 7 8 9\n10 11\n%\n1 2 0 and so on\n",
  "p cnf 9 4\nx1 -2 3 0\n4 0\nx 5 6 7 8 9 -1 -2 0\nx-3 0\nc the end\n",
  "p cnf 2 1\np cnf 2 10\n1 0\n",
  "p cnf 2 1\nx 0\n",
  "p inccnf\n1 2 0\na -1 -2 3 4 5 6 7 0\n-1 0\na 0\na 4 0\nc the end\n",
];
const DAMAGE = [
  "",
  "0",
  "-",
  " ",
  "\n",
  "\xff",
  "%",
  "\np cnf 3 9\n",
  "\np\n",
  "\nx0\n",
  "\nx1\n",
  " a ",
  "4294967297",
  "0".repeat(41),
];
const METHODS = ["allow", "take", "skim", "reserve", "dropClosedQueries", "endText", "finish"];

export const listed = ({ words, size }) => words.subarray(0, size).join();

function damaged(random, text) {
  const at = below(random, text.length);
  const rest = random() < 0.1 ? "" : text.slice(at + below(random, 2));
  return text.slice(0, at) + DAMAGE[below(random, DAMAGE.length)] + rest;
}

/** `endText` calls `take`, which must not be listed twice. */
function recordInto(lines) {
  let parser = new DimacsParser();
  let depth = 0;
  const note = (call, result = "") => {
    const { expecting, dialect, fault, latestEmpty, skimmedLines, clauses } = parser;
    const state = [expecting, dialect, fault, latestEmpty, skimmedLines, clauses.maxVariable];
    lines.push([["parser", ...call].join(";"), `${result};${state}`]);
  };
  for (const name of METHODS) {
    const method = DimacsParser.prototype[name];
    vi.spyOn(DimacsParser.prototype, name).mockImplementation(function (...args) {
      parser = this;
      depth++;
      const result = method.apply(this, args);
      const isIdle = name === "reserve" && args[0] <= 0;
      if (--depth === 0 && !isIdle) note([name, ...args.slice(name === "skim" ? 1 : 0)], result);
      return result;
    });
  }
  return () => note(["words"], `${listed(parser.clauses)};${listed(parser.marked)}`);
}

export function parserLines(seed) {
  const random = seededRandom(seed);
  const whole = TEXTS[seed % TEXTS.length];
  const bytes = bytesOf(seed < 2 * TEXTS.length ? whole : damaged(random, whole));
  const lines = [];
  const noteWords = recordInto(lines);
  outcomeOf(() => {
    const reader = dimacsReader({ relaxed: seed % 2 === 0, alsoReads: "icnf", onXors: () => {} });
    for (let at = 0, end = 0; at < bytes.length; at = end) {
      end = at + 1 + below(random, 80);
      lines.push([`chunk;${bytes.subarray(at, end).join()}`, "chunk"]);
      reader.push(bytes.subarray(at, end));
      Array.from(reader.takeQueries());
    }
    reader.finish();
  });
  noteWords();
  vi.restoreAllMocks();
  return lines;
}
