/**
 * Cuts the text of a query into operators and alternatives, each with its place in that text.
 *
 * `"a b" NEAR/5 c*` is three tokens: a phrase, an operator with a limit, and a prefix. Only white
 * space separates tokens, since punctuation is something that people search for.
 */
import type { QueryErrorData } from "../model/feedback";
import type { Unit } from "../model/results";
import { wordsOf } from "../text/characters";
import { normalize } from "../text/fold";
import type { Span } from "../model/coordinates";
import type { Alternative } from "./query";
import { compileRegex } from "./regex";

/** A malformed query. The message says what is wrong and where. */
export class QueryError extends Error {
  readonly data: QueryErrorData;

  constructor(problem: string, { from, to }: Span, incomplete = false) {
    super(`${problem} (column ${from + 1}).`);
    this.data = { offset: from, length: to - from, incomplete };
  }
}

export interface Operator extends Span {
  type: "NEAR" | "BEFORE";
  limit?: { amount: number; unit: Unit };
}

export type Token =
  | Operator
  | (Span & { type: "OR" | "NOT" })
  | (Span & { type: "alternative"; alternative: Alternative });

const quote = /["“”]/;
const phrase = /["“”]((?:\\[^]|[^"“”\\])*)["“”]/y;
/** Ends at its second slash, which neither a backslash nor a character class hides. */
const regex = /\/((?:\\[^]|\[(?:\\[^]|[^\]\\])*\]|[^/\\[])+)\/(?=\s|$)/y;
/** A regular expression but for a bracket left open, which deserves its error message. */
const brokenRegex = /\/([^/\s]+)\/(?=\s|$)/y;
const bareWord = /\S+/y;
const unitLetters: Record<string, Unit> = { "": "words", w: "words", l: "lines", c: "characters" };

export function tokenize(query: string): Token[] {
  const tokens: Token[] = [];
  const nonSpace = /\S/g;
  for (let start = nonSpace.exec(query); start; start = nonSpace.exec(query)) {
    const token = readToken(query, start.index);
    tokens.push(token);
    nonSpace.lastIndex = token.to;
  }
  return tokens;
}

function readToken(query: string, from: number): Token {
  const read = (pattern: RegExp): (Span & { text: string }) | undefined => {
    pattern.lastIndex = from;
    const match = pattern.exec(query);
    return match ? { from, to: pattern.lastIndex, text: match.at(-1) ?? "" } : undefined;
  };

  if (quote.test(query[from])) {
    const quoted = read(phrase);
    if (!quoted) throw new QueryError("This quote is not closed", { from, to: query.length }, true);
    if (/\S/.test(query.charAt(quoted.to))) {
      const next = { from: quoted.to, to: quoted.to + 1 };
      throw new QueryError('A space must follow a closing quote; write \\" for a quote', next);
    }
    const text = normalize(quoted.text.replace(/\\(["“”\\])/g, "$1"), true);
    if (text === "") throw new QueryError("These quotes are empty", quoted, true);
    return term(quoted, { kind: /\s/.test(text) ? "phrase" : "literal", text });
  }

  const slashed = read(regex) ?? read(brokenRegex);
  if (slashed) return term(slashed, { kind: "regex", text: validRegex(slashed) });

  const { to, text } = read(bareWord) ?? { to: from + 1, text: query[from] };
  if (text === "OR" || text === "NOT") return { type: text, from, to };
  if (/^(NEAR|BEFORE)(\/|$)/.test(text)) return operator(text, { from, to }, to === query.length);
  const stem = normalize(text.slice(0, -1), true);
  return text.endsWith("*") && endsInWord(stem)
    ? term({ from, to }, { kind: "prefix", text: stem })
    : term({ from, to }, { kind: "literal", text: normalize(text, true) });
}

function term({ from, to }: Span, alternative: Alternative): Token {
  return { type: "alternative", alternative, from, to };
}

function endsInWord(text: string): boolean {
  return [...wordsOf(text)].at(-1)?.to === text.length;
}

function operator(text: string, span: Span, isLast: boolean): Operator {
  const type = text.startsWith("NEAR") ? "NEAR" : "BEFORE";
  if (text === type) return { type, ...span };
  const limit = /^\/(\d+)([wlc]?)$/.exec(text.slice(type.length));
  if (!limit) {
    const examples = `${type}/5 (words), ${type}/5l (lines) or ${type}/80c (characters)`;
    throw new QueryError(`A limit looks like ${examples}`, span, isLast && text === `${type}/`);
  }
  return { type, ...span, limit: { amount: Number(limit[1]), unit: unitLetters[limit[2]] } };
}

function validRegex(token: Span & { text: string }): string {
  const source = token.text.normalize("NFC");
  try {
    compileRegex(source, {});
    return source;
  } catch (error) {
    const reason = (error as Error).message;
    throw new QueryError(`This regular expression is invalid: ${reason.toLowerCase()}`, token);
  }
}
