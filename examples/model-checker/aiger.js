// Reads AIGER 1.9, binary or ASCII. A literal is twice its variable, plus one if negated. Literal 0 is false.

export class AigerError extends Error {}

/** `latches` and `gates` map each variable to the literals that it reads. All other variables are inputs. */
export function parseAiger(bytes) {
  const text = bytes.toString("latin1");
  let [offset, line, place] = [0, 0, ""];
  const fail = (problem, where = place) => {
    throw new AigerError(`${where}: ${problem}`);
  };
  const readLine = (what, pattern) => {
    place = `line ${++line}`;
    const end = text.indexOf("\n", offset);
    if (end < 0) fail(`expected ${what} and a newline, but the file ends`);
    const content = text.slice(offset, end).trim();
    offset = end + 1;
    return pattern.test(content) ? content.match(/\d+/g).map(Number) : fail(`expected ${what}`);
  };
  const [M, I, L, O, A, B = 0, C = 0, J, F] = readLine("an AIGER header", /^a[ai]g( \d{1,9}){5,9}$/);
  const isBinary = text.startsWith("aig");
  if (J || F) fail("justice and fairness properties are not supported");
  if (B + O === 0) fail("there is no bad-state property and no output to check");
  if (isBinary && M !== I + L + A) fail("a binary file needs M = I + L + A");

  const [defined, uses, latches, gates] = [new Set([0]), new Map(), new Map(), new Map()];
  const define = (literal) => {
    if (literal % 2 || literal < 2 || literal > 2 * M) fail(`${literal} must be even, from 2 to ${2 * M}`);
    if (defined.has(literal / 2)) fail(`${literal} is defined twice`);
    defined.add(literal / 2);
    return literal / 2;
  };
  const use = (literal) => {
    if (!uses.has(literal)) uses.set(literal, place);
    return literal;
  };
  const readLiterals = (length, what) => Array.from({ length }, () => use(readLine(what, /^\d{1,9}$/)[0]));
  // A binary gate gives each operand as its distance below the literal before it, in 7 bits a byte.
  const readBelow = (literal) => {
    place = `byte ${offset}`;
    for (let weight = 1; ; weight *= 128) {
      const byte = bytes[offset++] ?? fail("the file ends within its gates");
      literal -= (byte & 127) * weight;
      if (byte < 128) return literal >= 0 ? literal : fail("an operand is negative");
    }
  };

  for (let i = 0; i < I && !isBinary; i++) define(readLine("an input", /^\d{1,9}$/)[0]);
  for (let i = 1; i <= L; i++) {
    const numbers = readLine("a latch", isBinary ? /^\d{1,9}( \d+)?$/ : /^\d+ \d{1,9}( \d+)?$/);
    const [latch, next, reset = 0] = isBinary ? [2 * (I + i), ...numbers] : numbers;
    if (reset > 1 && reset !== latch) fail(`a reset value must be 0, 1 or the latch itself, ${latch}`);
    latches.set(define(latch), { next: use(next), reset: reset === latch ? undefined : reset });
  }
  const outputs = readLiterals(O, "an output");
  const bad = B > 0 ? readLiterals(B, "a bad-state property") : [outputs[0]];
  const constraints = readLiterals(C, "a constraint");
  for (let i = 1; i <= A; i++) {
    const gate = isBinary ? [2 * (I + L + i)] : readLine("an AND gate", /^\d+( \d{1,9}){2}$/);
    while (gate.length < 3) gate.push(readBelow(gate.at(-1)));
    gates.set(define(gate[0]), gate.slice(1).map(use));
  }
  if (/^[^ilobc]/.test(text.slice(offset))) fail("more follows than the header announces");
  for (const [literal, where] of uses)
    if (isBinary ? literal >> 1 > M : !defined.has(literal >> 1)) fail(`${literal} is not defined`, where);
  if (hasCycle(gates)) fail("the gates up to here form a cycle");
  return { latches, gates, bad, constraints };
}

/** Peels off each gate that no remaining gate reads. Only a cycle keeps gates from being peeled. */
function hasCycle(gates) {
  const readers = {};
  for (const literal of [...gates.values()].flat()) readers[literal >> 1] = (readers[literal >> 1] ?? 0) + 1;
  const peeled = [...gates.keys()].filter((gate) => !readers[gate]);
  for (const gate of peeled)
    for (const literal of gates.get(gate))
      if (--readers[literal >> 1] === 0 && gates.has(literal >> 1)) peeled.push(literal >> 1);
  return peeled.length < gates.size;
}
