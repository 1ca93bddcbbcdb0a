// Names the proof formats that we do not check, so that a right proof in one of them is not called wrong.

import { FormatError } from "../../base/errors.js";
import { MarkedText } from "../../checker/kernel/readers/index.js";
import { afterBanner } from "./messages.js";

const HEAD_BYTES = 1024;
/** No step of DRAT or LRAT opens like any of these. Only a binary step holds a zero byte. */
const OPENINGS: readonly (readonly [RegExp, string])[] = [
  [/^\s*pseudo-Boolean proof/, "VeriPB"],
  [/^\s*p\s+idrup/, "IDRUP"],
  [/^\s*p\s+lidrup/, "LIDRUP"],
  [/^\s*o\s+\d+\s+-?\d|^o[^\0]+\0[oa]/, "FRAT"],
  // Without a header, only the ids of the input clauses tell LIDRUP from IDRUP.
  [/^\s*i\s+1\s.*\s+i\s+2\s.*\s+(i\s+3\s|[^i\s])/, "LIDRUP"],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are the ids 1, 2 and 3 in binary, doubled or not
  [/^i\x02[^\0]*\0i\x04[^\0]*\0(i\x06|[^i])|^i\x01[^\0]*\0i\x02/, "LIDRUP"],
  [/^\s*i\s+-?\d+\s|^i[^\0]*\0[iqsl]/, "IDRUP"],
];

export const foreignProof = (place: string, format: string): FormatError =>
  new FormatError(
    `${place}: this is ${format}, which qedsat does not check; have the solver write DRAT or LRAT`,
  );

export const unreadWitness = (place: string): FormatError =>
  new FormatError(
    `${place}: the lemma's first literal comes again and seems to start a witness, which LRAT does not have; give the format as lpr or lsr, or as lrat if the lemma only repeats literals`,
  );

export const swappedFiles = (name: string): FormatError =>
  new FormatError(`${name} holds a formula, which must come first: are the two files swapped?`);

export const headOf = (prefix: Uint8Array): string =>
  String.fromCharCode(...afterBanner(new MarkedText().decode(prefix)).subarray(0, HEAD_BYTES));

export const opensWithHeader = (prefix: Uint8Array): boolean => /^\s*p\s+\w*[ck]nf\b/i.test(headOf(prefix));

/** The name of the format that a proof's first bytes show, if it is not one of ours. */
export function foreignFormatOf(prefix: Uint8Array): string | undefined {
  const head = headOf(prefix);
  return OPENINGS.find(([opening]) => opening.test(head))?.[1];
}
