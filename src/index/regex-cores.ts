/**
 * Finds the *core* of a regular expression: a stretch that matches only a few known texts, with how
 * far a match can reach beyond it. Where the index finds the core, it knows nearly where a match is.
 *
 *     /\bkmallo[c_]\w*\(/   the texts `kmalloc` and `kmallo_`, which start a word;
 *                           after them comes the rest of that word, and one more character
 */
import type { AST } from "@eslint-community/regexpp";
import { parseRegex } from "../query/regex";
import { joining, kindOf } from "../text/characters";

/** What a match may hold on one side of its core. */
export interface Margin {
  /** The core does not lie inside a word here. */
  isEdge: boolean;
  /** The rest of the word. */
  fillsWord: boolean;
  /** This many characters besides; perhaps Infinity. */
  characters: number;
}

export interface Core {
  text: string;
  before: Margin;
  after: Margin;
}

const mostTexts = 16;

/** Each match holds one of these. Undefined if some branch of the expression has no core. */
export function coresOf(source: string, wholeWord: boolean): Core[] | undefined {
  const cores: Core[] = [];
  for (const { elements } of parseRegex(source).tree.alternatives) {
    const run = bestRunIn(elements);
    if (!run) return undefined;
    const before = marginOf(elements.slice(0, run.from).reverse(), wholeWord);
    const after = marginOf(elements.slice(run.to), wholeWord);
    cores.push(...run.texts.map((text) => ({ text, before, after })));
  }
  return cores;
}

/** The neighbouring elements whose shortest text is the longest. */
function bestRunIn(
  elements: AST.Element[],
): { from: number; to: number; texts: string[] } | undefined {
  const each = elements.map(textsOf);
  let best;
  let bestLength = 0;
  for (const [from, { type }] of elements.entries()) {
    let texts: string[] | undefined = type === "Assertion" ? undefined : [""];
    for (let to = from + 1; to <= elements.length && (texts = joined(texts, each[to - 1])); to++) {
      const length = Math.min(...texts.map((text) => text.length));
      if (length > bestLength) [best, bestLength] = [{ from, to, texts }, length];
    }
    // No later start can do better, which keeps a long literal from taking quadratic time.
    if (texts && type !== "Assertion") break;
  }
  return best;
}

function joined(starts?: string[], ends?: string[]): string[] | undefined {
  if (!starts || !ends || starts.length * ends.length > mostTexts) return undefined;
  return starts.flatMap((start) => ends.map((end) => start + end));
}

/** All that an element can match, if that is little. */
function textsOf(element: AST.Element | AST.CharacterClassElement): string[] | undefined {
  const union = (lists: (string[] | undefined)[]): string[] | undefined =>
    lists.every((texts) => texts !== undefined) ? lists.flat() : undefined;
  switch (element.type) {
    case "Character":
      return [String.fromCodePoint(element.value)];
    case "Assertion":
      return [""];
    case "CharacterClass":
      return element.negate ? undefined : union(element.elements.map(textsOf));
    case "Group":
    case "CapturingGroup":
      return union(
        element.alternatives.map(({ elements }) => elements.map(textsOf).reduce(joined, [""])),
      );
    case "Quantifier":
      return element.max === 1 ? union([[""], textsOf(element.element)]) : undefined;
    case "Backreference":
    case "CharacterClassRange":
    case "CharacterSet":
    case "ClassStringDisjunction":
    case "ExpressionCharacterClass":
      return undefined;
  }
}

/** The elements come in the order of their distance from the core. */
function marginOf(elements: AST.Element[], wholeWord: boolean): Margin {
  const nearest = elements.at(0);
  const isEdge = nearest ? ["\\b", "^", "$"].includes(nearest.raw) : wholeWord;
  const leavesWordAt = elements.findIndex((element) => !staysInWord(element));
  const inWord = leavesWordAt < 0 ? elements : elements.slice(0, leavesWordAt);
  const fillsWord = longestOf(inWord) === Infinity;
  return {
    isEdge,
    fillsWord,
    characters: longestOf(elements.slice(fillsWord ? inWord.length : 0)),
  };
}

/** The most characters that the elements can match, one after another. */
function longestOf(elements: AST.Element[]): number {
  const longest = (element: AST.Element): number => {
    if (element.type === "Assertion") return 0;
    if (element.type === "Backreference") return Infinity;
    if (element.type === "Quantifier") return element.max * longest(element.element) || 0;
    if (!("alternatives" in element)) return 1;
    return Math.max(...element.alternatives.map((one) => longestOf(one.elements)));
  };
  return elements.reduce((sum, element) => sum + longest(element), 0);
}

/** Whether it matches no separator. */
function staysInWord(element: AST.Element | AST.CharacterClassElement): boolean {
  switch (element.type) {
    case "Assertion":
      return true;
    case "Character":
      return kindOf(element.value) === joining;
    case "CharacterClassRange": {
      const ends = String.fromCodePoint(element.min.value, element.max.value);
      return /^([a-z]{2}|[A-Z]{2}|\d{2})$/.test(ends);
    }
    case "CharacterSet":
      return element.raw === "\\w" || element.raw === "\\d";
    case "CharacterClass":
      return !element.negate && element.elements.every(staysInWord);
    case "Group":
    case "CapturingGroup":
      return element.alternatives.every(({ elements }) => elements.every(staysInWord));
    case "Quantifier":
      return staysInWord(element.element);
    case "Backreference":
    case "ClassStringDisjunction":
    case "ExpressionCharacterClass":
      return false;
  }
}
