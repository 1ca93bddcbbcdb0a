// Shows a word that a format does not allow. Text that was copied from a paper or a web page may look
// right and still hold other characters than ASCII's, so those are named.

import { quoted } from "../printable.js";

/** As bytes: in UTF-8, and then in Windows-1252. */
const IMPOSTORS: readonly (readonly [RegExp, string])[] = [
  [/\xe2\x88\x92|\xe2\x80[\x90-\x95]|^[\x96\x97]\d/, 'a Unicode minus or dash in place of "-"'],
  [/\xc2\xa0|\xe2\x80[\x87\xaf]|^[!-~]*\xa0[!-~\xa0]*$/, "a no-break space in place of a plain one"],
  [/\xe2\x80[\x80-\x8a]|\xe3\x80\x80/, "a Unicode space in place of a plain one"],
  [/\xe2\x80[\x8b-\x8f]|\xef\xbb\xbf/, "an invisible Unicode character"],
];

/** `word` has one byte to a character. */
export function strayWord(word: string): string {
  const impostor = IMPOSTORS.find(([bytes]) => bytes.test(word))?.[1];
  return impostor === undefined ? quoted(word) : `${quoted(word)}, which has ${impostor}`;
}
