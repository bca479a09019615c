// Small alphabets, so that matches collide, overlap and touch.
import type { Random } from "./random";

const words = ["a", "aa", "ab", "aba", "b", "Ab", "bab", "lock", "unlock", "Lock_b", "c1"];
const foreign = ["é", "e\u0301a", "İb", "ς", "Σa", "北", "北京", "𝒜b", "한", "\u1112\u1161\u11ab"];
const spaces = [
  " ",
  " ",
  " ",
  "  ",
  "",
  ", ",
  "->",
  "\n",
  "\r\n",
  "\r",
  "\n\n",
  "\u00a0",
  " 😀 ",
  "(",
];

export function randomText(random: Random, mostWords: number): string {
  return Array.from({ length: random.below(mostWords + 1) }, () => {
    return random.pick(random.below(5) === 0 ? foreign : words) + random.pick(spaces);
  }).join("");
}

export function randomLiteral(random: Random): string {
  if (random.below(6) > 0) return random.pick(random.below(6) === 0 ? foreign : words);
  return random.pick(["a->", "->", "(a", "b,", "a->b", "😀", "ock", "a北"]);
}

function randomAlternative(random: Random): string {
  const kind = random.below(12);
  if (kind === 0) return `${random.pick(["a", "lo", "b", "北", "->a"])}*`;
  if (kind === 1) return `"${random.pick(["a b", "a a", "b, a", "lock a", " a", "b ", "a 😀"])}"`;
  if (kind === 2)
    return `/${random.pick(["a+", "b?", "^\\w", "a$", "[ab]\\s+b", "(?<=a)b", "\\p{L}a"])}/`;
  return randomLiteral(random);
}

export function randomTerm(random: Random): string {
  const count = random.below(5) === 0 ? 2 + random.below(2) : 1;
  return Array.from({ length: count }, () => randomAlternative(random)).join(" OR ");
}

/** The parameters of a search request. */
export function randomSearch(random: Random, mostTerms = 4) {
  const isNegated = random.below(6) === 0;
  const count = isNegated || random.below(2) === 0 ? 2 : 2 + random.below(mostTerms - 1);
  const limit =
    isNegated || random.below(3) === 0 ? `/${random.below(9)}${random.pick(["", "l", "c"])}` : "";
  const operator = `${isNegated ? "NOT " : ""}${random.pick(["NEAR", "NEAR", "BEFORE"])}${limit}`;
  return {
    query: Array.from({ length: count }, () => randomTerm(random)).join(` ${operator} `),
    caseSensitive: random.below(4) === 0,
    wholeWord: random.below(3) === 0,
    unit: random.pick(["characters", "characters", "words", "lines"] as const),
  };
}

/** An LSP edit at character boundaries of `text`, and the text after it. */
export function randomEdit(random: Random, text: string) {
  const boundary = (offset: number) => {
    const splits = /^(\r\n|[\ud800-\udbff][\udc00-\udfff])/.test(
      text.slice(offset - 1, offset + 1),
    );
    return Math.min(offset + Number(splits), text.length);
  };
  const from = boundary(random.below(text.length + 1));
  const to = boundary(from + random.below(random.below(10) === 0 ? 200 : 6));
  const inserted =
    random.below(4) === 0
      ? random.pick(["\n", "\r", "😀", "a", ""])
      : randomText(random, random.below(10) === 0 ? 60 : 2);
  const position = (offset: number) => {
    const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
    return { line: lines.length - 1, character: lines[lines.length - 1].length };
  };
  return {
    edit: { range: { start: position(from), end: position(to) }, text: inserted },
    after: text.slice(0, from) + inserted + text.slice(to),
  };
}

/** Few words, in sentences, paragraphs and braces. */
export function randomPassage(random: Random, mostWords: number): string {
  const joints = [" ", " ", " ", " ", " ", "", ". ", "! ", "\n", "\n\n", " {", " {", "} "];
  const word = () =>
    random.pick(["a", "a", "b", "b", "c", "Ab", "Ba", "Aca"]) + random.pick(joints);
  return Array.from({ length: random.below(mostWords + 1) }, word).join("");
}

/** The parameters of a search for `randomPassage`, with groups, regions and `NOT`. */
export function randomTree(random: Random) {
  const term = () =>
    random.pick(["a", "a", "b", "b", "c", "ab", "a OR aca", "a*", '"b a"', "/[ab]\\W+[bc]/"]);
  const limit = () =>
    random.pick([`/${random.below(5)}`, "/1l", "/6c", "/function", "/sentence", "/paragraph"]);
  const operand = (depth: number): string => {
    if (depth === 0 || random.below(5) < 3) return term();
    const group = `(${chain(depth - 1)})`;
    return random.below(5) > 0
      ? group
      : `${group} OR ${random.below(2) ? term() : `(${chain(0)})`}`;
  };
  const chain = (depth: number): string => {
    const type = random.pick(["NEAR", "NEAR", "BEFORE"]);
    if (random.below(4) === 0) return `${operand(depth)} NOT ${type}${limit()} ${operand(depth)}`;
    const operands = Array.from({ length: random.pick([2, 2, 2, 3]) }, () => operand(depth));
    const barrier = random.below(5) === 0 ? ` NOT ACROSS ${operand(depth)}` : "";
    return operands.join(` ${type}${random.below(3) ? limit() : ""} `) + barrier;
  };
  for (;;) {
    const exclusion = random.below(10) === 0 ? ` NOT ${operand(1)}` : "";
    const query = (random.below(12) === 0 ? operand(2) : chain(2)) + exclusion;
    // It may have at most eight terms.
    if (query.split(/NEAR|BEFORE|ACROSS|\) OR|NOT (?![NBA])/).length > 8) continue;
    return {
      query,
      wholeWord: random.below(4) === 0,
      unit: random.pick(["characters", "words", "lines"] as const),
    };
  }
}
