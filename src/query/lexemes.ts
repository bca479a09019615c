/**
 * Cuts the text of a query into its words, and decides which parentheses make groups.
 *
 * People search for `mutex_lock(`, `(void)` and `(struct foo *)`, so a parenthesis is text unless
 * an unmatched `(` starts a word, an unmatched `)` ends a later one, and an operator stands between
 * them. `(f() NEAR "a b")` is therefore five lexemes: `(`, `f()`, `NEAR`, `"a b"` and `)`.
 *
 * Any text can be cut, so that hints can read a query that the grammar refuses.
 */

/** A stretch of the query's text, in UTF-16 units. */
export interface QuerySpan {
  from: number;
  to: number;
}

export interface Lexeme extends QuerySpan {
  /** `open` and `close` are the parentheses of a group. */
  kind: "word" | "open" | "close";
  text: string;
}

/** What stands between two runs of white space. A phrase or regular expression may hold some. */
interface Chunk extends QuerySpan {
  /** How many unmatched parentheses it starts with, ends with, and leaves open further in. */
  opens: number;
  closes: number;
  innerOpens: number;
  /** It is a phrase or regular expression, provided that the parentheses round it make groups. */
  isDelimited: boolean;
}

/** How many of a chunk's outermost parentheses make groups. */
type Grouping = Pick<Chunk, "opens" | "closes">;

export const phrasePattern = String.raw`["“”](?:\\[^]|[^"“”\\])*["“”]`;
/** It ends at its second slash, which neither a backslash nor a character class hides. */
export const regexPattern = String.raw`/(?:\\[^]|\[(?:\\[^]|[^\]\\])*\]|[^/\\[])+/`;
/** A regular expression but for a bracket left open, which deserves its error message. */
const brokenRegexPattern = String.raw`/[^/\s]+/`;

const wholeRegex = new RegExp(`^(?:${regexPattern}|${brokenRegexPattern})$`);
const delimited = new RegExp(
  String.raw`(\(*)(?:${phrasePattern}|${regexPattern}|${brokenRegexPattern})(\)*)(?!\S)`,
  "y",
);
/** A quote that is not closed takes the rest of the query. */
const plain = new RegExp(String.raw`${phrasePattern}\S*|["“”][^]*|\S+`, "y");

export function isOperator(word: string): boolean {
  return /^(?:OR$|NOT$|(?:NEAR|BEFORE)(?:\/|$))/.test(word);
}

export function isQuoted(word: string): boolean {
  return /^["“”]/.test(word);
}

export function isRegex(word: string): boolean {
  return wholeRegex.test(word);
}

export function lex(query: string): Lexeme[] {
  // `("a b" NEAR c)` starts with a phrase, but `("a b")` is the two words `("a` and `b")`. Which it
  // is shows only after pairing, so each wrong guess is noted and the query is cut again.
  const plainStarts = new Set<number>();
  for (;;) {
    const chunks = chunksOf(query, plainStarts);
    const groupings = pairParentheses(query, chunks);
    const wrong = chunks.find(
      ({ isDelimited, opens, closes }, index) =>
        isDelimited && groupings[index].opens + groupings[index].closes < opens + closes,
    );
    if (!wrong) return chunks.flatMap((chunk, index) => lexemesOf(query, chunk, groupings[index]));
    plainStarts.add(wrong.from);
  }
}

function chunksOf(query: string, plainStarts: Set<number>): Chunk[] {
  const chunks: Chunk[] = [];
  const nonSpace = /\S/g;
  for (let start = nonSpace.exec(query); start; start = nonSpace.exec(query)) {
    const from = (delimited.lastIndex = plain.lastIndex = start.index);
    const match = plainStarts.has(from) ? null : delimited.exec(query);
    const text = (match ?? plain.exec(query) ?? start)[0];
    const parentheses = match
      ? { opens: match[1].length, closes: match[2].length, innerOpens: 0 }
      : unmatchedParentheses(isQuoted(text) ? "" : text);
    nonSpace.lastIndex = from + text.length;
    chunks.push({ from, to: from + text.length, isDelimited: match !== null, ...parentheses });
  }
  return chunks;
}

/** In `((a)f(`, one unmatched parenthesis opens the word and one is left open further in. */
export function unmatchedParentheses(word: string): Grouping & { innerOpens: number } {
  const open: number[] = [];
  const closed: number[] = [];
  for (let at = 0; at < word.length; at++) {
    if (word[at] === "(") open.push(at);
    else if (word[at] === ")" && open.pop() === undefined) closed.push(at);
  }
  const opens = open.filter((at, index) => at === index).length;
  const closes = closed.filter((at, index) => word.length - at === closed.length - index).length;
  return { opens, closes, innerOpens: open.length - opens };
}

function pairParentheses(query: string, chunks: Chunk[]): Grouping[] {
  const groupings = chunks.map((): Grouping => ({ opens: 0, closes: 0 }));
  const open: { chunk: number; operatorsBefore: number; innerOpens: number }[] = [];
  let operators = 0;
  for (const [chunk, { from, to, opens, closes, innerOpens }] of chunks.entries()) {
    if (isOperator(query.slice(from, to - closes))) operators++;
    for (let count = 0; count < opens; count++) {
      open.push({ chunk, operatorsBefore: operators, innerOpens: 0 });
    }
    // An operator can also come first in a group, by mistake, and should then get its error.
    if (opens > 0 && isOperator(query.slice(from + opens, to))) operators++;
    if (open.length > 0) open[open.length - 1].innerOpens += innerOpens;
    for (let count = 0; count < closes && open.length > 0; count++) {
      const latest = open[open.length - 1];
      if (operators > latest.operatorsBefore) {
        groupings[latest.chunk].opens++;
        groupings[chunk].closes++;
        open.pop();
      } else if (latest.innerOpens > 0) {
        // In `(f(a, b) NEAR c)`, the first `)` closes the call and leaves the group open.
        latest.innerOpens--;
      } else {
        open.pop();
      }
    }
  }
  return groupings;
}

function lexemesOf(query: string, { from, to }: Chunk, { opens, closes }: Grouping): Lexeme[] {
  const lexeme = (kind: Lexeme["kind"], from: number, to = from + 1): Lexeme => {
    return { kind, from, to, text: query.slice(from, to) };
  };
  return [
    ...Array.from({ length: opens }, (_, index) => lexeme("open", from + index)),
    ...(from + opens < to - closes ? [lexeme("word", from + opens, to - closes)] : []),
    ...Array.from({ length: closes }, (_, index) => lexeme("close", to - closes + index)),
  ];
}
