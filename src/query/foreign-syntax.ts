/**
 * What people type for other search engines, and how it is said here.
 *
 * Each rule is a pattern that is tried where a word of the query starts, and a translation of what
 * it matches: dtSearch's `w/5` becomes `NEAR/5`. Such text also occurs in code, so no rule changes
 * what a query means. The rules only make hints, and most of them only when a term occurs nowhere.
 */
import type { Switches } from "../model/options";
import { regionKinds } from "../model/results";
import { phrasePattern, regexPattern } from "./lexemes";
import { quoteTerm } from "./quote";

/** When a rule's text is taken for another engine's syntax. */
export type Occasion =
  /** Whatever the answer is. */
  | "always"
  /** If that very text occurs nowhere. */
  | "missing"
  /** Also beside syntax that is surely foreign: the `not` of `a not w/5 b`. */
  | "missingOrForeign"
  /** Also if any other term occurs nowhere: `or` itself is found in almost any text. */
  | "anyMissingOrForeign";

export interface Translation {
  /** What to write instead. */
  text: string;
  /** Why, as a sentence that follows "… is searched for as text." */
  advice: string;
  /** A clause to add at the end of the query. */
  clause?: string;
}

export interface RuleContext extends Switches {
  /** Whether the match is the whole query. */
  isAlone: boolean;
  /** Whether some word starts with a parenthesis, which needs a written operator to be a group. */
  hasParentheses: boolean;
}

export interface Rule {
  occasion: Occasion;
  /** Compiled on first use, since most queries need only a few of the rules. */
  readonly pattern: RegExp;
  /** Gets the match and its groups. Undefined if they are not this syntax after all. */
  translate: (groups: (string | undefined)[], context: RuleContext) => Translation | undefined;
}

/** The pattern must end where a word does, or before the parentheses that end it. */
function rule(occasion: Occasion, pattern: string, translate: Rule["translate"], flags = ""): Rule {
  let compiled: RegExp | undefined;
  return {
    occasion,
    get pattern() {
      return (compiled ??= new RegExp(String.raw`(?:${pattern})(?=\)*(?!\S))`, `uy${flags}`));
    },
    translate,
  };
}

const letter = String.raw`[\p{L}\p{M}\p{N}_]`;
const item = new RegExp(String.raw`${phrasePattern}\*?|[^\s,()]+`, "g");
const itemList = String.raw`(?:${phrasePattern}|[^"“”()])+?`;
const limit = String.raw`\d+[a-z]*|[a-z]+`;
const orderedWords = /^(?:pre|before|onear|adj|\+)$/i;
const quotePairs = ["''", "‘’", "‚‘", "„“", "„”", "«»", "»«", "‹›", "「」", "『』", "``", "＂＂"];

export const rules: Rule[] = [
  rule("always", String.raw`AND\s+NOT`, () => operator("NOT")),
  rule("always", "AND", conjunction),
  // FTS5 and SQL Server. FTS5's default distance is 10.
  rule("always", String.raw`NEAR\((${itemList})(?:,\s*(\d+)\s*)?\)`, nearCall),
  rule(
    "always",
    String.raw`near\s*\(\s*\(?(${itemList})\)?\s*,\s*(\d+)\s*(?:,\s*(true|false)\s*)?\)`,
    nearCall,
    "i",
  ),
  // Lucene.
  rule("always", String.raw`(${phrasePattern})~(\d+)`, ([, phrase = "", slop], context) =>
    window(phrase.slice(1, -1).trim().split(/\s+/).map(quoteTerm), `NEAR/${slop ?? ""}`, context),
  ),
  // dtSearch, Lexis, Westlaw and Google, and our own operators with a slip in them.
  rule("always", String.raw`(NEAR|BEFORE)\s+/?(\d+[wlc]?)`, proximity),
  rule("always", String.raw`(NEAR|BEFORE)\s+/(${limit})`, proximity),
  rule("always", String.raw`(near|before|onear|within|w|pre|adj)/(${limit})`, proximity, "i"),
  rule("always", String.raw`()/(\d+|[sSpP])`, proximity),
  rule("always", String.raw`(AROUND|NEAR|BEFORE)\((\d+)\)`, proximity),
  rule("always", `(${regexPattern})(?![a-z]*([a-z])[a-z]*\\2)[gimsu]{1,3}`, ([, regex = ""]) => ({
    text: regex,
    advice: "A regular expression takes no flags, and ignores case unless match case is on.",
  })),

  // ProQuest, EBSCO, Ovid, Westlaw and PostgreSQL. These are too common in code to flag always.
  rule("missing", String.raw`(near|before|within|adj|n|w|p|\+)[/:~]?(\d+|[sp])`, proximity, "i"),
  rule("missing", String.raw`(near|before|within)\s+(\d+)`, proximity, "i"),
  rule("missing", String.raw`<(-|[1-9]\d*)>`, ([, steps]) =>
    operator(`BEFORE/${steps === "-" ? 0 : Number(steps) - 1}`),
  ),
  rule("anyMissingOrForeign", "or|Or", () => operator("OR")),
  rule("missingOrForeign", String.raw`(?:and|but)\s+not|andnot|not`, () => operator("NOT"), "i"),
  rule("missingOrForeign", "and|And", conjunction),
  rule("missing", "near|before", ([word = ""]) => operator(word.toUpperCase()), "i"),
  rule("missing", "&&?", conjunction),
  rule("missing", String.raw`\|\|?`, () => operator("OR")),
  rule("missing", String.raw`[-!](${phrasePattern}|${letter}\S*?)`, ([, term = ""]) => ({
    text: "",
    clause: `NOT ${term}`,
    advice: "To leave out the files that hold a term, end the query with NOT and the term.",
  })),
  rule("missing", String.raw`\+(${phrasePattern}|${letter}\S*?)`, ([, term = ""]) => ({
    text: term,
    advice: "Every term is required, with no sign before it.",
  })),
  ...quotePairs.map(([open, close]) =>
    rule("missing", `${open}([^]+?)${close}`, ([, phrase = ""]) => ({
      text: quoteTerm(phrase.trim()),
      advice: "A phrase goes in double quotes.",
    })),
  ),
  rule("missing", String.raw`\(([^\s()]+\|[^\s()]+)\)|([^\s()]+\|[^\s()]+)`, alternatives),
  rule("missing", String.raw`(${letter}+)!`, ([, stem = ""]) => ({
    text: `${stem}*`,
    advice: "A final * finds the words that begin so.",
  })),
  rule("missing", String.raw`(${letter}+)~[\d.]*`, ([, word = ""]) => ({
    text: word,
    advice: "There is no fuzzy matching.",
  })),
  rule("missing", String.raw`(?:${letter}|[-*?])+`, wildcards),
  rule("missing", String.raw`\S+`, bareRegex),
  rule("missing", String.raw`\((${itemList})\)`, ([, list = ""], context) => {
    const items = list.match(item) ?? [];
    // Another engine's operator makes it a group, once that is translated.
    if (items.slice(1, -1).some((one) => /^(or|and|not|near|before|[a-z]*\/\w+)$/i.test(one)))
      return undefined;
    return {
      text: items.length > 1 && !context.isAlone ? `(${items.join(" NEAR ")})` : items.join(" "),
      advice: "Parentheses make a group only if an operator stands between them.",
    };
  }),
];

function operator(text: string): Translation {
  return { text, advice: `The operator is written ${text}.` };
}

function conjunction(_: unknown, { hasParentheses }: RuleContext): Translation {
  return {
    text: hasParentheses ? "NEAR" : "",
    advice: "A space between terms already asks for all of them.",
  };
}

function proximity([whole, word = "", written = ""]: (string | undefined)[]):
  Translation | undefined {
  const limit = limitFor(written.toLowerCase());
  const text = `${orderedWords.test(word) ? "BEFORE" : "NEAR"}/${limit ?? ""}`;
  return limit === undefined || text === whole ? undefined : operator(text);
}

/** `5words` is `5`, `3lines` is `3l`, and `s` or `sent` is `sentence`. */
function limitFor(written: string): string | undefined {
  const [, amount = "", name = ""] = /^(\d*)(.*)$/.exec(written) ?? [];
  if (amount === "") return regionKinds.find((kind) => kind.startsWith(name));
  const unit = ["words", "lines", "characters", "chars"].find((one) => one.startsWith(name));
  if (unit === undefined) return undefined;
  return `${amount}${unit === "words" && name !== "w" ? "" : unit[0]}`;
}

function nearCall(
  [, list = "", distance = "10", isOrdered = ""]: (string | undefined)[],
  context: RuleContext,
): Translation | undefined {
  const type = isOrdered.toLowerCase() === "true" ? "BEFORE" : "NEAR";
  const items = list.match(item) ?? [];
  return items.length < 2 ? undefined : window(items, `${type}/${distance}`, context);
}

function window(terms: string[], joint: string, { isAlone }: RuleContext): Translation {
  const chain = terms.join(` ${joint} `);
  return {
    text: isAlone || terms.length === 1 ? chain : `(${chain})`,
    advice: `A limit goes between the terms, as ${joint}.`,
  };
}

function alternatives([, inParentheses, bare]: (string | undefined)[]): Translation | undefined {
  const written = inParentheses ?? bare ?? "";
  const terms = written.split(/\\?\|+/);
  if (terms.includes("") || terms.some((term) => looksLikeRegex(term))) return undefined;
  return { text: terms.join(" OR "), advice: "Alternatives are joined by OR." };
}

function wildcards(
  [word = ""]: (string | undefined)[],
  { wholeWord }: RuleContext,
): Translation | undefined {
  const core = word.replace(/^\*+|\*+$/g, "");
  if (!/^\*|[*?]./.test(word) || /^[-*?]*$/.test(core)) return undefined;
  if (!wholeWord && !/[*?]/.test(core)) {
    return { text: core, advice: "A term is found inside words too, with no * before it." };
  }
  const pattern = (wholeWord ? word : core).replace(/\*+/g, "\\w*").replaceAll("?", "\\w");
  return {
    text: `/${pattern}/`,
    advice: "Only a final * is a wildcard, and a regular expression does the rest.",
  };
}

function bareRegex([word = ""]: (string | undefined)[]): Translation | undefined {
  if (word.startsWith("/") || !looksLikeRegex(word)) return undefined;
  const text = `/${word.replace(/\\.|\//g, (found) => (found === "/" ? "\\/" : found))}/`;
  return { text, advice: "A regular expression goes between slashes." };
}

function looksLikeRegex(text: string): boolean {
  return /\.[*+]|\\[dwsb.(]|\[\^?\w-\w|\][*+{]|^\^.|.\$$|\([^()]+\|[^()]+\)/.test(text);
}
