// Names the formats that get mistaken for DIMACS CNF.
// A guess only words the refusal of a file. It never decides whether, or how, a file is read.

const WCNF = "a weighted MaxSAT formula (WCNF)";
const OPB = "a pseudo-Boolean formula (OPB)";
const XOR_LINES = "a formula with XOR lines";
const PROOF = "a DRAT or LRAT proof";

const TAR_MAGIC = "ustar";
const TAR_MAGIC_AT = 257;
export const TAR_OPENING_BYTES = TAR_MAGIC_AT + TAR_MAGIC.length;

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
  ["*", OPB],
  ["min:", OPB],
  ["<", "HTML or XML"],
];

/** What a header's second word announces, if not CNF. */
export const headerLookAlike = (kind: string): string | undefined => HEADER_KINDS.get(kind.toLowerCase());

/** How a refusal ends, given a guess. */
export function looksLike(format: string): string {
  if (format === WCNF || format === OPB)
    return `this looks like ${format}, not DIMACS CNF; "qedsat optimize" reads it`;
  if (format === XOR_LINES)
    return `this looks like ${format}, not DIMACS CNF; "qedsat solve --encoded FILE" writes it as CNF`;
  const question = format === PROOF ? "; are the formula and the proof swapped?" : "";
  return `this looks like ${format}, not DIMACS CNF${question}`;
}

export const isTar = (opening: ArrayLike<number>): boolean =>
  [...TAR_MAGIC].every((letter, at) => opening[TAR_MAGIC_AT + at] === letter.charCodeAt(0));

interface Headerless {
  readonly name: string;
  /** The header that would fit. */
  readonly header: string;
  readonly hasEmptyClause: boolean;
  /** The first line that ends inside a clause. */
  readonly openLineAt: string | undefined;
  /** Whether every clause opens with a positive number, as a soft clause of WCNF does. */
  readonly mayHaveWeights: boolean;
}

/** Without a header, a text proof with no deletion and WCNF with no hard clause are made of clauses too. */
export function headerlessCause(text: Headerless): { cause: string; place?: string; isHarmless?: boolean } {
  const ending = /\.(drat|drup|lrat|wcnf)(\.(gz|xz|lzma|bz2))?$/i.exec(text.name)?.[1].toLowerCase();
  const fit = `the header "${text.header}" would fit`;
  if (ending !== undefined || text.hasEmptyClause)
    return { cause: `no header: ${looksLike(ending === "wcnf" ? WCNF : PROOF)}` };
  if (text.openLineAt !== undefined)
    return {
      cause: `no header, and this line may lack its 0; if it does not, ${fit}`,
      place: text.openLineAt,
    };
  if (text.mayHaveWeights)
    return {
      cause: `no header, and each clause may open with a MaxSAT weight; if those are literals, ${fit}`,
    };
  return { cause: `no header: ${fit}`, isHarmless: true };
}

interface WordContext {
  readonly opensFile: boolean;
  readonly opensLine: boolean;
  readonly hasHeader: boolean;
}

export function wordLookAlike(word: string, context: WordContext): string | undefined {
  if (word === "d" && !context.hasHeader) return PROOF;
  if (!context.opensLine) return undefined;
  if (/^x(-?\d+)?$/.test(word)) return XOR_LINES;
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
