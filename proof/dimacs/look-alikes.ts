// Names the formats that get mistaken for DIMACS CNF, from the first word that CNF does not allow.
// A guess can only lead to a refusal; it never changes what is read.

const WCNF = "a weighted MaxSAT formula (WCNF)";
const PROOF = "a DRAT or LRAT proof";

const HEADER_KINDS = new Map([
  ["wcnf", WCNF],
  ["inccnf", "an incremental formula (iCNF)"],
  ["knf", "a formula with cardinality constraints (KNF)"],
  ["gcnf", "a formula with clause groups (GCNF)"],
  ["edge", "a DIMACS graph"],
  ["col", "a DIMACS graph"],
]);

const FILE_OPENINGS: readonly (readonly [string, string])[] = [
  ["\x1f\x8b", "a gzip archive"],
  ["\xfd7zXZ", "an xz archive"],
  ["BZh", "a bzip2 archive"],
  ["\x28\xb5\x2f\xfd", "a zstd archive"],
  ["PK\x03\x04", "a zip archive"],
  ["7z\xbc\xaf", "a 7z archive"],
  ["]\0\0", "an lzma archive"],
  ["aag", "an AIGER circuit"],
  ["aig", "an AIGER circuit"],
  ["(", "SMT-LIB"],
  ["*", "a pseudo-Boolean formula (OPB)"],
  ["<", "HTML or XML"],
];

/** What a header's second word announces, if not CNF. */
export const headerLookAlike = (kind: string): string | undefined => HEADER_KINDS.get(kind.toLowerCase());

/** A text proof without deletions, and WCNF without hard clauses, are also well-formed CNF without a header.
 * Without `words`, only the name counts. */
export function headerlessLookAlike(name: string, words: Int32Array | undefined): string | undefined {
  const ending = /\.(drat|drup|lrat|wcnf)(\.(gz|xz|lzma|bz2))?$/i.exec(name)?.[1].toLowerCase();
  if (ending !== undefined) return ending === "wcnf" ? WCNF : PROOF;
  return words && opensWithWeights(words) ? `${WCNF}; if it is CNF, --relaxed reads it` : undefined;
}

/**
 * Whether each of several clauses opens with a positive number, and one of those is odd as a literal: its
 * clause names that variable again, or it lies beyond all other variables.
 */
function opensWithWeights(words: Int32Array): boolean {
  let clauses = 0;
  let highestWeight = 0;
  let highestVariable = 0;
  let isRepeated = false;
  for (let at = 0; at < words.length; at++, clauses++) {
    const weight = words[at++];
    if (weight <= 0) return false;
    if (words[at] === 0) continue;
    highestWeight = Math.max(highestWeight, weight);
    for (; at < words.length && words[at] !== 0; at++) {
      highestVariable = Math.max(highestVariable, Math.abs(words[at]));
      isRepeated ||= Math.abs(words[at]) === weight;
    }
  }
  return clauses > 1 && (isRepeated || highestWeight > highestVariable + 1);
}

export interface WordContext {
  readonly opensFile: boolean;
  readonly opensLine: boolean;
  readonly hasHeader: boolean;
}

export function wordLookAlike(word: string, context: WordContext): string | undefined {
  if (word === "d" && !context.hasHeader) return PROOF;
  if (!context.opensLine) return undefined;
  if (/^x(-?\d+)?$/.test(word)) return "a formula with XOR lines";
  if (word === "h") return WCNF;
  if (context.hasHeader) return /^[ae]$/.test(word) ? "a quantified formula (QDIMACS)" : undefined;
  if (!context.opensFile) return undefined;
  if (/^(s|v|SAT|UNSAT)$/.test(word)) return "a solver's output";
  const opening = FILE_OPENINGS.find(([start]) => word.startsWith(start));
  if (opening !== undefined) return opening[1];
  // A binary step is `a` or `d` and then any bytes, some of which pass for blanks.
  if (/^[ad]($|.*[^ -~])/s.test(word)) return PROOF;
  return word.includes("\0") ? "binary data, or UTF-16 without a byte-order mark" : undefined;
}
