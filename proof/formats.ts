// The formats of proofs. Other code asks this table what a format can do, and never compares its name.

import { Witnesses } from "./steps/witness.js";

export type Encoding = "text" | "binary";

interface FormatTraits {
  /** The endings of a file's name that stand for it, before that of an archive. */
  readonly endings: readonly string[];
  /**
   * Whether a lemma has an id and the ids of the clauses that justify it. This chooses the reader, the writer and the
   * way to the kernel: a proof without hints passes the elaborator first.
   */
  readonly hasHints: boolean;
  /** Whether a run that writes it uses RAT steps unasked. */
  readonly usesRat: boolean;
  /** A run uses SR steps only if its proof can hold substitutions. Such a format has binary marks of its own too. */
  readonly witnesses: Witnesses;
  /** How it is written to standard output, unless the user says. Files are binary. */
  readonly pipedAs: Encoding;
}

/** The weaker ones come first. */
export const FORMATS = {
  // drat-trim reads only text from a pipe.
  drat: {
    endings: ["drat", "drup"],
    hasHints: false,
    usesRat: true,
    witnesses: Witnesses.None,
    pipedAs: "text",
  },
  // lrat-trim refuses RAT steps.
  lrat: { endings: ["lrat"], hasHints: true, usesRat: false, witnesses: Witnesses.None, pipedAs: "binary" },
  dpr: {
    endings: ["dpr", "pr"],
    hasHints: false,
    usesRat: true,
    witnesses: Witnesses.Assignments,
    pipedAs: "text",
  },
  lpr: {
    endings: ["lpr"],
    hasHints: true,
    usesRat: true,
    witnesses: Witnesses.Assignments,
    pipedAs: "binary",
  },
  dsr: {
    endings: ["dsr", "sr"],
    hasHints: false,
    usesRat: true,
    witnesses: Witnesses.Substitutions,
    pipedAs: "text",
  },
  lsr: {
    endings: ["lsr"],
    hasHints: true,
    usesRat: true,
    witnesses: Witnesses.Substitutions,
    pipedAs: "binary",
  },
} as const satisfies Record<string, FormatTraits>;

export type FormatName = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];
/** What is written where the user names no format. */
export const DEFAULT_FORMAT: FormatName = "drat";

export type ProofFormat = {
  format: FormatName;
  encoding: Encoding;
};

export const hasHints = ({ format }: Pick<ProofFormat, "format">): boolean => FORMATS[format].hasHints;

export const canHold = (format: FormatName, witnesses: Witnesses): boolean =>
  FORMATS[format].witnesses >= witnesses;

export const hasWitnesses = ({ format }: Pick<ProofFormat, "format">): boolean =>
  canHold(format, Witnesses.Assignments);

export const isSr = ({ format }: Pick<ProofFormat, "format">): boolean =>
  canHold(format, Witnesses.Substitutions);

/** The format itself, or else the weakest of its kind that can hold these witnesses. */
export function widened(format: FormatName, witnesses: Witnesses): FormatName {
  const fits = (name: FormatName): boolean =>
    FORMATS[name].hasHints === FORMATS[format].hasHints && canHold(name, witnesses);
  return [format, ...FORMAT_NAMES].find(fits) ?? format;
}

/** Such as "binary DRAT". */
export const describeFormat = ({ encoding, format }: ProofFormat): string =>
  `${encoding} ${format.toUpperCase()}`;

/** The format that a file's name stands for, if any. */
export function formatOfPath(path: string): FormatName | undefined {
  const ending = /\.(\w+?)(\.(gz|xz|lzma|bz2))?$/.exec(path.toLowerCase())?.[1];
  return FORMAT_NAMES.find((name) => FORMATS[name].endings.some((each) => each === ending));
}
