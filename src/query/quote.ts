/**
 * Turns a text that the user selected into a term that finds just that text.
 *
 * `lock` stays as it is, while `OR`, `a b` and `x*` get quotes. The editor uses this without the
 * parser, so it must know by itself everything that the parser treats as special.
 */
const operator = /^(?:OR|NOT|(?:NEAR|BEFORE)(?:\/.*)?)$/s;
const special = /[\s"“”]|\*$|^\/|^$/;

/** Writes `text` as one query term that matches it literally. */
export function quoteTerm(text: string): string {
  if (!operator.test(text) && !special.test(text)) return text;
  return `"${text.replace(/["“”\\]/g, "\\$&")}"`;
}
