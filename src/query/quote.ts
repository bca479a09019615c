const operator = /^(?:OR|NOT|(?:NEAR|BEFORE)(?:\/.*)?)$/s;
const special = /[\s"“”]|\*$|^\/|^$/;

/** Writes `text` as one query term that matches it literally. */
export function quoteTerm(text: string): string {
  if (!operator.test(text) && !special.test(text)) return text;
  return `"${text.replace(/["“”\\]/g, "\\$&")}"`;
}
