/**
 * Regular expressions as people type them, turned into ones that JavaScript runs.
 *
 * The syntax is JavaScript's with the flags `u` and `m`, and also what people bring along from
 * ripgrep: `(?i)`, `\-`, `[[:digit:]]`, `\<`. `\w` and `\b` know words in every script, so that
 * `/\bкот\b/` finds a whole word.
 */
import { type AST, RegExpParser, visitRegExpAST } from "@eslint-community/regexpp";
import type { Switches } from "../model/options";
import { withoutAccents } from "../text/accents";
import { solitaryClass, wordClass } from "../text/characters";
import { type Replacement, Rewritten } from "../text/rewritten";

/** A pattern in JavaScript's own syntax, with what its leading flags ask for. */
export interface ParsedRegex {
  tree: AST.Pattern;
  /** Undefined if the pattern leaves it to the match-case switch. */
  ignoresCase?: boolean;
  dotMatchesLineEnd: boolean;
}

export interface CompiledRegex {
  /** If so, it expects text in which `İ` is written `i`, which JavaScript alone would tell apart. */
  ignoresCase: boolean;
  /** The global expression to run on a text. It is shared, so set `lastIndex` before each use. */
  fitFor(text: string): RegExp;
}

/** Throws a `SyntaxError` whose message says in plain words what is wrong. */
export function parseRegex(source: string): ParsedRegex {
  const [flags = "", on = "", off = ""] = /^\(\?(?=[-imsu])([imsu]*)(?:-(i))?\)/.exec(source) ?? [];
  const standard = inStandardSyntax(source.slice(flags.length).normalize("NFC"));
  try {
    new RegExp(standard, "u");
  } catch (error) {
    const reason = (error as Error).message.split(": ").at(-1) ?? "";
    throw new SyntaxError(reason.toLowerCase(), { cause: error });
  }
  return {
    tree: new RegExpParser().parsePattern(standard, 0, standard.length, { unicode: true }),
    ignoresCase: on.includes("i") || (off ? false : undefined),
    dotMatchesLineEnd: on.includes("s"),
  };
}

/** Throws as `parseRegex` does. Under ignore accents, it expects text without them. */
export function compileRegex(source: string, switches: Switches): CompiledRegex {
  const { tree, dotMatchesLineEnd, ignoresCase = !switches.caseSensitive } = parseRegex(source);
  const flags = `gmu${ignoresCase ? "i" : ""}${dotMatchesLineEnd ? "s" : ""}`;
  const comparedAs = (character: string): string => {
    const cased = ignoresCase && character === "İ" ? "i" : character;
    return switches.ignoreAccents ? withoutAccents(cased) : cased;
  };
  const forAscii = new RegExp(respelled(tree, comparedAs, false), flags);
  const general = new RegExp(respelled(tree, comparedAs, true), flags);
  const areAlike = general.source === forAscii.source;
  // On ASCII the engine's own `\w` and `\b` mean the same as ours, and are many times faster.
  return {
    ignoresCase,
    fitFor: (text) => (areAlike || !/[^\0-\x7f]/.test(text) ? forAscii : general),
  };
}

/** As in ripgrep, these know only ASCII. Each is a list of ranges, by their first and last character. */
const posixClasses: Partial<Record<string, string>> = {
  alnum: "09AZaz",
  alpha: "AZaz",
  ascii: "\0\x7f",
  blank: "\t\t  ",
  cntrl: "\0\x1f\x7f\x7f",
  digit: "09",
  graph: "!~",
  lower: "az",
  print: " ~",
  punct: "!/:@[`{~",
  space: "\t\r  ",
  upper: "AZ",
  word: "09AZ__az",
  xdigit: "09AFaf",
};

const escaped = (codePoint: number): string => `\\u{${codePoint.toString(16)}}`;
const posixClass = String.raw`\[:\^?[a-z]+:\]`;
const escape = String.raw`\\x\{[0-9a-fA-F]+\}|\\[pP][A-Z]|\\[^]`;
const characterClass = String.raw`\[(?:${posixClass}|\\[^]|[^\]\\])*\]`;
const outsideClass = new RegExp(String.raw`${escape}|${characterClass}|\(\?P<`, "gu");
const insideClass = new RegExp(`${escape}|${posixClass}`, "gu");

function inStandardSyntax(source: string): string {
  return source.replace(outsideClass, (token) => {
    if (token === "(?P<") return "(?<";
    if (token === "\\<") return String.raw`(?:\b(?=\w))`;
    if (token === "\\>") return String.raw`(?:\b(?<=\w))`;
    if (token.startsWith("\\")) return standardEscape(token);
    const members = token.slice(1, -1);
    return `[${members.replace(insideClass, (one) => (one.startsWith("[") ? rangesOf(one) : standardEscape(one)))}]`;
  });
}

function standardEscape(token: string): string {
  if (token.startsWith("\\x{")) return `\\u${token.slice(2)}`;
  if (/^\\[pP]./.test(token)) return `${token.slice(0, 2)}{${token[2]}}`;
  // Elsewhere any punctuation may be escaped. JavaScript's `u` flag allows it only where it must.
  return /^\\[\p{L}\p{N}]/u.test(token) ? token : escaped(token.codePointAt(1) ?? 0);
}

/** The members of `[:digit:]` or `[:^digit:]`. */
function rangesOf(token: string): string {
  const name = token.replace(/[^a-z]/g, "");
  const ends = Object.hasOwn(posixClasses, name) ? posixClasses[name] : undefined;
  if (!ends) throw new SyntaxError(`there is no class ${token}`);
  // Each range begins at an even place, and the one after it does not belong.
  let cuts = Array.from(ends, (end, place) => end.charCodeAt(0) + (place % 2));
  if (token.includes("^")) cuts = [0, ...cuts, 0x110000];
  let ranges = "";
  for (let place = 0; place < cuts.length; place += 2) {
    const [first, after] = [cuts[place], cuts[place + 1]];
    if (first < after) ranges += `${escaped(first)}-${escaped(after - 1)}`;
  }
  return ranges;
}

const word = `[${wordClass}${solitaryClass}]`;
const solitary = `[${solitaryClass}]`;
const boundary = `(?<=${word})(?!${word})|(?<!${word})(?=${word})|(?<=${solitary})|(?=${solitary})`;

/** The pattern with its characters as they are compared, and with our words if `inEveryScript`. */
function respelled(
  tree: AST.Pattern,
  comparedAs: (character: string) => string,
  inEveryScript: boolean,
): string {
  const replacements: Replacement[] = [];
  const replace = ({ start, end }: AST.Node, text: string): void =>
    void replacements.push({ from: start, to: end, text });
  visitRegExpAST(tree, {
    onCharacterEnter(node) {
      if (isInClass(node)) return;
      const character = String.fromCodePoint(node.value);
      if (comparedAs(character) !== character) replace(node, `(?:${comparedAs(character)})`);
    },
    onCharacterSetEnter(node) {
      if (!inEveryScript || node.kind !== "word" || isInClass(node)) return;
      replace(node, node.negate ? `[^${word.slice(1)}` : word);
    },
    onAssertionEnter(node) {
      // The alternatives overlap. A lookahead, unlike a group, is never entered again to try the next.
      if (inEveryScript && node.kind === "word")
        replace(node, `(?${node.negate ? "!" : "="}${boundary})`);
    },
    onCharacterClassEnter(node) {
      replace(node, respelledClass(node, comparedAs, inEveryScript));
    },
  });
  return new Rewritten(tree.raw, replacements).text;
}

function isInClass({ parent }: AST.Character | AST.CharacterSet): boolean {
  return parent.type === "CharacterClass" || parent.type === "CharacterClassRange";
}

/** Every character that is compared as another lies in this range. */
const respellable = { first: 0xc0, last: 0x1fff };

function respelledClass(
  { elements, negate }: AST.CharacterClass,
  comparedAs: (character: string) => string,
  inEveryScript: boolean,
): string {
  const members = new Set<string>();
  let hasNonWord = false;
  const addRange = (first: number, last: number): void => {
    members.add(`${escaped(first)}-${escaped(last)}`);
    const stop = Math.min(last, respellable.last);
    for (let one = Math.max(first, respellable.first); one <= stop; one++) {
      const other = comparedAs(String.fromCharCode(one)).codePointAt(0) ?? one;
      if (other < first || other > last) members.add(escaped(other));
    }
  };
  for (const element of elements) {
    if (element.type === "Character") addRange(element.value, element.value);
    else if (element.type === "CharacterClassRange") addRange(element.min.value, element.max.value);
    else if (inEveryScript && element.raw === "\\W") hasNonWord = true;
    else members.add(inEveryScript && element.raw === "\\w" ? word.slice(1, -1) : element.raw);
  }
  const listed = [...members].join("");
  if (!hasNonWord) return `[${negate ? "^" : ""}${listed}]`;
  // A class cannot hold the complement of another.
  return negate ? `(?:(?![${listed}])${word})` : `(?:(?!(?![${listed}])${word})[^])`;
}
