/**
 * Tells a user when a query probably does not mean what they think, and offers one that does.
 *
 * `tenant w/5 rent` is three terms here, and finds nothing. Its hint says so, and carries the
 * rewrite `tenant NEAR/5 rent`. All the changes that a query needs go into one rewrite, which is
 * offered only if it parses, so that taking it never leads to an error or to a second round.
 */
import type { Hint, QueryErrorData } from "../model/feedback";
import type { Switches } from "../model/options";
import { countCharacters } from "../text/characters";
import { type Occasion, type RuleContext, rules, type Translation } from "./foreign-syntax";
import { limits, parseTree, type QueryTree } from "./grammar";
import { isQuoted, isRegex, lex, type Lexeme, type QuerySpan } from "./lexemes";
import { regroup } from "./regroup";
import { QueryError } from "./tokens";

/** A stretch of the query that is in another engine's syntax. */
type Edit = QuerySpan & Translation;

/**
 * The hints for a query that parses. `missing` are the terms that occur nowhere, and `switches`
 * are those that the rewrite will be searched with.
 */
export function hintsFor(text: string, missing: number[] = [], switches: Switches = {}): Hint[] {
  const places = missing.length > 0 ? treeOf(text)?.places : undefined;
  const absent = missing.flatMap((term) => places?.[term] ?? []);
  const edits = editsFor(text, absent, switches);
  if (edits.length === 0) return unclosedGroup(text, absent);
  const message = edits.map(
    (edit) => `${shown(text, edit)} is searched for as text. ${edit.advice}`,
  );
  return [hintOf(message, rewriteOf(applied(text, edits)))];
}

/** What to add to the error of a malformed query. */
export function adviceOn(text: string, { incomplete }: QueryErrorData): Partial<Hint> {
  if (countCharacters(text) > limits.characters) return {};
  // Parentheses round plain terms are text, but in a malformed query they were meant as a group.
  const bareGroups = [...text.matchAll(/(?<!\S)\([^() ]+ [^()]+\)(?!\S)/g)].map(
    ({ index: from }) => ({ from, to: from + 1 }),
  );
  const edits = editsFor(text, incomplete ? [] : bareGroups, {});
  if (edits.length === 0) return incomplete ? {} : { query: rewriteOf(text) };
  const query = rewriteOf(applied(text, edits));
  return hintOf(
    edits.map(({ advice }) => advice),
    query,
  );
}

function hintOf(sentences: string[], query: string | undefined): Hint {
  const message = [...new Set(sentences)].join(" ");
  return query === undefined ? { message } : { message, query };
}

function editsFor(text: string, absent: QuerySpan[], switches: Switches): Edit[] {
  const words = lex(text).filter(({ kind }) => kind === "word");
  const find = (applies: (occasion: Occasion, span: QuerySpan) => boolean): Edit[] => {
    const edits: Edit[] = [];
    for (const word of words) {
      if (word.from < (edits.at(-1)?.to ?? 0)) continue;
      const edit = editAt(text, word, applies, switches);
      if (edit) edits.push(edit);
    }
    return edits;
  };
  const isForeign = find((occasion) => occasion === "always").length > 0;
  if (!isForeign && absent.length === 0) return [];
  return find((occasion, { from, to }) => {
    const isAbsent = absent.some((span) => span.from < to && from < span.to);
    switch (occasion) {
      case "always":
        return true;
      case "missing":
        return isAbsent;
      case "missingOrForeign":
        return isAbsent || isForeign;
      case "anyMissingOrForeign":
        return absent.length > 0 || isForeign;
    }
  });
}

/** The first rule that fits at a word's start, or after the parentheses that the word starts with. */
function editAt(
  text: string,
  word: Lexeme,
  applies: (occasion: Occasion, span: QuerySpan) => boolean,
  switches: Switches,
): Edit | undefined {
  // A phrase or a regular expression is just what the user meant.
  if (isRegex(word.text) || (isQuoted(word.text) && isQuoted(word.text.slice(-1))))
    return undefined;
  const hasParentheses = /(?:^|\s)\(/.test(text);
  const starts = new Set([word.from, word.from + Math.max(word.text.search(/[^(]/), 0)]);
  for (const rule of rules) {
    if (!applies(rule.occasion, { from: word.from, to: text.length })) continue;
    const { occasion, pattern, translate } = rule;
    for (const from of starts) {
      pattern.lastIndex = from;
      const match = pattern.exec(text);
      const span = { from, to: pattern.lastIndex };
      if (!match || !applies(occasion, span)) continue;
      const context: RuleContext = {
        ...switches,
        isAlone: match[0] === text.trim(),
        hasParentheses,
      };
      const translation = translate(match, context);
      if (translation) return { ...span, ...translation };
    }
  }
  return undefined;
}

function applied(text: string, edits: Edit[]): string {
  let rewritten = text;
  for (const { from, to, text: replacement } of edits.toReversed()) {
    const after = rewritten.slice(to);
    rewritten = rewritten.slice(0, from) + (replacement ? replacement + after : after.trimStart());
  }
  return [rewritten.trim(), ...edits.flatMap(({ clause }) => clause ?? [])].join(" ");
}

/** The query, with parentheses added if it needs them. Undefined if it is malformed even so. */
function rewriteOf(query: string): string | undefined {
  return [query, regroup(query)].find((candidate) => treeOf(candidate));
}

function treeOf(text: string): QueryTree | undefined {
  try {
    return parseTree(text);
  } catch (error) {
    if (error instanceof QueryError) return undefined;
    throw error;
  }
}

/** There is no telling where the other parenthesis belongs, so this hint has no rewrite. */
function unclosedGroup(text: string, absent: QuerySpan[]): Hint[] {
  const term = absent.find(({ from, to }) =>
    /^\([^)]*$|^[^("“”/][^(]*\)$/.test(text.slice(from, to)),
  );
  if (!term) return [];
  const advice = "A group needs both its parentheses, and an operator between them.";
  return [{ message: `${shown(text, term)} is searched for as text. ${advice}` }];
}

function shown(text: string, { from, to }: QuerySpan): string {
  return `“${text.slice(from, to)}”`;
}
