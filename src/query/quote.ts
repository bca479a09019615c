/**
 * Turns a text that the user selected into a term that finds just that text, wherever it stands in
 * a query. `lock(` stays as it is, while `OR`, `a b`, `x*` and `(x` get quotes.
 */
import { isOperator, unmatchedParentheses } from "./lexemes";

const special = /[\s"“”]|\*$|^\(*\/|^(?:AND|ACROSS|)$/;

/** Writes `text` as one query term that matches it literally. */
export function quoteTerm(text: string): string {
  const { opens, closes } = unmatchedParentheses(text);
  if (opens + closes === 0 && !isOperator(text) && !special.test(text)) return text;
  return `"${text.replace(/["“”\\]/g, "\\$&")}"`;
}
