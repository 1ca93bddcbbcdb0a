import { expect, test } from "vitest";
import { SolutionReader } from "../../checker/kernel/readers/solution.js";
import { everySplit, outcomeOf } from "./chunks.js";

function readEveryWay(input: string): number[] | string {
  const [whole, ...others] = everySplit(input).map((chunks) =>
    outcomeOf(() => {
      const reader = new SolutionReader("out");
      for (const chunk of chunks) reader.push(chunk);
      return [...reader.finish()];
    }),
  );
  for (const other of others) expect(other).toEqual(whole);
  return whole;
}

test.each([
  ["competition output", "c UNSAT 5\ns SATISFIABLE\nv 1 -2\nc x\nv 30 0\nc done\n"],
  ["output with its status last", "v 1 -2 30\r\nv 0\r\ns SATISFIABLE"],
  ["a MiniSat result file", "SAT\n1 -2 30 0\n"],
  ["a bare list", "1 -2\n30 0"],
  ["z3's output", "s SATISFIABLE\nv 1 -2 30 \n"],
  ["z3's output with statistics", "sat\n1 -2 30 \n(:sat-decisions 2\n :time 0.01)\n"],
  ["a list with commas and signs", "+1,-2,+30"],
  ["a JSON array", "[\n  1,\n  -2,\n  30\n]\n"],
  ["what a Python script prints", "True [1, -2, 30]\n"],
  ["a labelled tuple", "Model: (1, -2, 30)\n"],
  ["our JSON", '{"status":"sat","certified":true,"model":[1,-2,30],"statistics":{"conflicts":7}}'],
  [
    "JSON with decoys",
    '{"a":{"model":[4]},"b":"\\",\\"model\\":[5]\\\\","models":[6],\n"model":[1,-2,30],"status":"sat"}',
  ],
  ["JSON after comments", '# run {7}\n// x\n {"seed":7,"model":[1.0,-2.00,30]}'],
  ["a Python set", "Result: SAT\n{1, -2, 30}\n"],
  ["an array of NumPy", "array([ 1, -2, 30])"],
  [
    "MiniSat's whole output",
    "SAT\n1 -2 30 0\n===[ Problem ]===\n| 4 |\nrestarts : 1\nCPU time : 0.1 s\nSATISFIABLE\n",
  ],
  ["a Python dictionary", "{'certified': True, 'model': [1, -2, 30]}"],
  ["JSON in UTF-16", Buffer.from('\ufeff{"model":[1,-2,30]}\r\n', "utf16le").toString("latin1")],
])("%s gives its literals at every chunk split", (_, input) => {
  expect(readEveryWay(input)).toEqual([1, -2, 30]);
});

test.each(["s SATISFIABLE\nv 0\n", "s SATISFIABLE\nv \n", "[ ]", '{"status":"sat","model":[]}'])(
  "%j is the empty model",
  (input) => {
    expect(readEveryWay(input)).toEqual([]);
  },
);

test.each<[string, RegExp]>([
  ["s UNSATISFIABLE\n", /^out:1:3: the output says UNSATISFIABLE/],
  ["v 1 0\ns UNKNOWN\n", /^out:2:3: the output says UNKNOWN/],
  ["UNSAT\n", /says UNSAT/],
  ["INDET\n", /says INDET/],
  ["", /no model/],
  ["s SATISFIABLE\n", /no model/],
  ["s MAYBE\nv 0\n", /^out:1:3: .*"MAYBE"/],
  ["unsat\n", /says unsat/],
  ['{"status":"unsat","certified":true}', /^out:1:12: the output says unsat/],
  ['{"status":"sat","core":[]}', /no model/],
  ['{"model":\n[1, 2.5]}', /^out:2:5: .*"2.5"/],
  ["[1, True]", /^out:1:5: .*"True"/],
  ["v 1 -", /truncated/],
  ["v 1 0\nv 2 0\n", /^out:2:3: .*after its closing 0/],
  ["v 1 \x07 0\n", /^out:1:5: .*"\\x07"/],
  ["v 4294967297 0\n", /past the limit/],
])("%j is refused", (input, message) => {
  expect(readEveryWay(input)).toMatch(message);
});
