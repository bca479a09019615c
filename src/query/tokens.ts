/**
 * Gives each word of a query its meaning: an operator with its limit, or one alternative of a term.
 *
 * `"a b" NEAR/5 c*` is three tokens: a phrase, an operator with a limit of five words, and a
 * prefix. A word that is malformed by itself, such as `NEAR/x`, is refused here.
 */
import type { Hint, QueryErrorData } from "../model/feedback";
import { regionKinds, type Unit } from "../model/results";
import { wordsOf } from "../text/characters";
import { normalize } from "../text/fold";
import {
  isOperator,
  isQuoted,
  isRegex,
  lex,
  type Lexeme,
  phrasePattern,
  type QuerySpan,
} from "./lexemes";
import type { Alternative, Limit } from "./query";
import { compileRegex } from "./regex";

/** A malformed query. The message says what is wrong, where, and what would be right. */
export class QueryError extends Error {
  readonly data: QueryErrorData;

  constructor(problem: string, { from, to }: QuerySpan, incomplete = false) {
    super(`${problem} (column ${from + 1}).`);
    this.data = { offset: from, length: to - from, incomplete };
  }

  /** Adds what was probably meant. */
  explain({ message, query }: Partial<Hint>): this {
    if (message !== undefined) this.message += ` ${message}`;
    if (query === undefined) return this;
    this.message += ` Try: ${query}`;
    this.data.query = query;
    this.data.incomplete = false;
    return this;
  }
}

export interface OperatorToken extends QuerySpan {
  type: "NEAR" | "BEFORE";
  limit?: Limit;
}

export interface AlternativeToken extends QuerySpan {
  type: "alternative";
  alternative: Alternative;
}

export type Token =
  OperatorToken | AlternativeToken | (QuerySpan & { type: "OR" | "NOT" | "open" | "close" });

const leadingPhrase = new RegExp(`^${phrasePattern}`);
const unitLetters: Record<string, Unit> = { "": "words", w: "words", l: "lines", c: "characters" };

export function tokenize(query: string): Token[] {
  return lex(query).map((lexeme): Token => {
    const { kind, text, from, to } = lexeme;
    if (kind !== "word") return { type: kind, from, to };
    if (text === "OR" || text === "NOT") return { type: text, from, to };
    if (isOperator(text)) return operatorOf(lexeme, to === query.length);
    return { type: "alternative", alternative: alternativeOf(lexeme), from, to };
  });
}

function operatorOf({ text, from, to }: Lexeme, isLast: boolean): OperatorToken {
  const type = text.startsWith("NEAR") ? "NEAR" : "BEFORE";
  if (text === type) return { type, from, to };
  const written = text.slice(type.length + 1);
  const limit = limitFrom(written);
  if (limit) return { type, limit, from, to };
  const problem =
    `A limit looks like ${type}/5 (words), ${type}/5l (lines), ${type}/80c (characters), ` +
    `${type}/function, ${type}/sentence or ${type}/paragraph`;
  const isHalfTyped = isLast && regionKinds.some((kind) => kind.startsWith(written));
  throw new QueryError(problem, { from, to }, isHalfTyped);
}

function limitFrom(written: string): Limit | undefined {
  const region = regionKinds.find((kind) => kind === written);
  if (region) return { kind: region };
  const distance = /^(\d+)([wlc]?)$/.exec(written);
  if (!distance) return undefined;
  return { kind: "distance", amount: Number(distance[1]), unit: unitLetters[distance[2]] };
}

function alternativeOf(word: Lexeme): Alternative {
  const { text } = word;
  if (isQuoted(text)) {
    const quoted = normalize(unquoted(word), true);
    return { kind: /\s/.test(quoted) ? "phrase" : "literal", text: quoted };
  }
  if (isRegex(text)) return { kind: "regex", text: validRegex(word) };
  const stem = normalize(text.slice(0, -1), true);
  if (text.endsWith("*") && endsInWord(stem)) return { kind: "prefix", text: stem };
  return { kind: "literal", text: normalize(text, true) };
}

function unquoted(word: Lexeme): string {
  const { text, from } = word;
  const length = leadingPhrase.exec(text)?.[0].length;
  if (length === undefined) throw new QueryError("This quote is not closed", word, true);
  if (length < text.length) {
    const next = { from: from + length, to: from + length + 1 };
    throw new QueryError('A space must follow a closing quote; write \\" for a quote', next);
  }
  if (length === 2) throw new QueryError("These quotes are empty", word, true);
  return text.slice(1, -1).replace(/\\(["“”\\])/g, "$1");
}

function endsInWord(text: string): boolean {
  return [...wordsOf(text)].at(-1)?.to === text.length;
}

function validRegex(word: Lexeme): string {
  const source = word.text.slice(1, -1).normalize("NFC");
  try {
    compileRegex(source, {});
    return source;
  } catch (error) {
    const reason = (error as Error).message;
    throw new QueryError(`This regular expression is invalid: ${reason.toLowerCase()}`, word);
  }
}
