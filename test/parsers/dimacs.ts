// DIMACS with its dialects and projections, against a naive reading of verify/lean/Dimacs.lean.
// That grammar is of plain CNF. Here a list may also open with the mark of an XOR line or of a query.

import assert from "node:assert/strict";
import { MAX_VARIABLE, ProjectionReader } from "../../checker/kernel/readers/index.js";
import { below, randomSign, range } from "../../spec/random.js";
import { dimacsReader } from "../support/dimacs.js";
import { laidOut, mutated, pick, some } from "./inputs.js";
import { before, linesOf, lowerCase, numberOf, tryText } from "./texts.js";

const KEYWORDS = [
  "p",
  "cnf",
  "inccnf",
  "wcnf",
  "p cnf 3 2\n",
  "%",
  "\n%\n0\n",
  "a",
  "x",
  "x1",
  "ind",
  "show",
];

function randomText(random, { alsoReads, readsXors, relaxed }) {
  const variables = pick(random, [1, 3, 9, 120, 70_000, MAX_VARIABLE]);
  const variable = () => 1 + below(random, variables);
  const literal = () => randomSign(random, variable());
  const clause = () => [...some(random, 4, literal), 0];
  const isIncremental = alsoReads && random() < 0.7;
  const marked = () =>
    isIncremental ? ["a", ...clause()] : [pick(random, ["x", "x "]) + literal(), ...clause()];
  const lists = some(random, 12, () =>
    (isIncremental || readsXors) && random() < 0.3 ? marked() : clause(),
  );
  const comment = () =>
    pick(random, [["c"], ["cnf 1 0"], ["c ind", variable(), 0], ["c p show", variable(), 0]]);
  const lines = lists.flatMap((list) =>
    pick(random, [
      [list],
      [list],
      [list],
      [comment(), list],
      [[...list, "c", 1]],
      /^x/.test(list[0]) ? [list] : list.map((word) => [word]),
    ]),
  );
  if (isIncremental) return [[alsoReads === "cubes" && random() < 0.5 ? "a 1 0" : "p inccnf"], ...lines];
  if (relaxed && alsoReads !== "cubes" && random() < 0.2) return [[literal(), 0], ...lines];
  const headers = range(pick(random, [1, 1, 1, 2])).map(() => ["p cnf", variables, lists.length]);
  return [...some(random, 2, comment), ...headers, ...lines, pick(random, [[], [], [], ["%", 0], [0]])];
}

function uncommented(words) {
  const kept = before(/^0?c/, words);
  return words[kept.length]?.startsWith("0") ? [...kept, "0"] : kept;
}

/** The count of clauses in a header. iCNF has none. */
function declaredBy([, kind, ...counts]) {
  const numbers = uncommented(counts).map(numberOf);
  assert.equal(numbers.length, { cnf: 2, inccnf: 0 }[kind], "a wrong header is accepted");
  assert(numbers.every((number) => number >= 0));
  return numbers[1];
}

function listsOf(words, mayBeOpen) {
  const lists = [];
  let open: { mark: string; literals: number[] } | undefined;
  for (const word of words) {
    const isMark = !open && (word === "a" || word === "x");
    if (!open) {
      open = { mark: isMark ? word : "", literals: [] };
      lists.push(open);
    }
    if (isMark) continue;
    if (numberOf(word) === 0) open = undefined;
    else open.literals.push(numberOf(word));
  }
  assert(!open || (mayBeOpen && open.mark === ""), "a list without its 0 is accepted");
  return lists;
}

function naiveReading(bytes, { alsoReads, readsXors, relaxed }) {
  const parted = (word) => (readsXors && /^x./s.test(word) ? ["x", word.slice(1)] : word);
  const all = linesOf(bytes).map((line) => line.map(lowerCase).flatMap(parted));
  const lines = all.filter((line) => uncommented(line).length > 0);
  const headers = [];
  const isOpenXor = (words) =>
    words.includes("x") && !words.slice(words.lastIndexOf("x")).some((word) => /^0+$/.test(word));
  while (lines[0]?.[0] === "p") headers.push(lines.shift());
  const [declared, ...others] = new Set(headers.map(declaredBy));
  assert.deepEqual(others, []);
  const body = lines.flatMap(uncommented);
  const words = before(/^%$/, body);
  const trailerAt = lines.findIndex((line) => uncommented(line).includes("%"));
  assert(
    !lines
      .slice(0, trailerAt < 0 ? undefined : trailerAt)
      .map(uncommented)
      .some(isOpenXor),
    "an XOR runs on",
  );
  assert(relaxed || ["", "%", "% 0"].includes(body.slice(words.length).join(" ")), "text after % is dropped");

  const isIncremental =
    headers.length > 0 ? declared === undefined : alsoReads === "cubes" && words[0] === "a";
  assert(alsoReads || !isIncremental, "iCNF is read unasked");
  const lists = listsOf(words, relaxed && !isIncremental);
  const isEmpty = ({ literals }) => literals.length === 0;
  if (declared === lists.length - 1 && isEmpty(lists.at(-1))) lists.pop();
  else if (!relaxed && !isIncremental)
    assert(
      declared === lists.length || (declared < lists.length && !lists.some(isEmpty)),
      "the count is wrong",
    );

  const read = { clauses: [], xors: [], queries: [] };
  for (const { mark, literals } of lists) {
    assert(
      mark === "" || (mark === "a" ? isIncremental : readsXors && !isIncremental),
      `${mark} is out of place`,
    );
    if (mark === "a") read.queries.push([[...read.clauses], literals]);
    else read[mark === "x" ? "xors" : "clauses"].push(...literals, 0);
  }
  return read;
}

function openDimacs(options) {
  const read = { clauses: [], xors: [], queries: [] };
  const onXors = options.readsXors ? (xors) => read.xors.push(...xors) : undefined;
  const reader = dimacsReader({ ...options, onXors });
  function takeQueries() {
    for (const { clauses, assumptions } of reader.takeQueries())
      read.queries.push([[...clauses], [...assumptions]]);
  }
  return {
    push(chunk) {
      reader.push(chunk);
      takeQueries();
    },
    finish() {
      const formula = reader.finish();
      takeQueries();
      return { read: { ...read, clauses: [...formula.words()] }, facts: { ...formula } };
    },
  };
}

function naiveProjection(bytes) {
  const lists = linesOf(bytes).flatMap((words) => {
    const [, list] = /^[cC] (?:p show|ind(?= [!-~]{0,39}\d)) (.*)/s.exec(words.join(" ")) ?? [];
    return list ? [before(/^0+$/, list.split(" ")).map(numberOf)] : [];
  });
  return lists.length > 0 ? Int32Array.from(new Set(lists.flat())).sort() : undefined;
}

function openProjection({ name }) {
  const reader = new ProjectionReader(name);
  return { push: (chunk) => reader.push(chunk), finish: () => reader.finish(MAX_VARIABLE) };
}

export function tryDimacs(random) {
  const dialect = {
    relaxed: random() < 0.4,
    readsXors: random() < 0.4,
    alsoReads: pick(random, [undefined, undefined, "icnf", "cubes"]),
  };
  const input = mutated(random, laidOut(random, randomText(random, dialect)), KEYWORDS);
  const isAccepted = tryText(
    random,
    input,
    (options) => openDimacs({ ...options, ...dialect }),
    ({ read }) => assert.deepEqual(read, naiveReading(input.bytes, dialect)),
  );
  // A projection counts only in a text that is a formula.
  if (isAccepted)
    tryText(random, input, openProjection, (found) => assert.deepEqual(found, naiveProjection(input.bytes)));
  return isAccepted;
}
