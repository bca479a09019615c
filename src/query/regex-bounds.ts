/**
 * What can be told about a regular expression's matches without running it: the literal texts that
 * they hold, how many lines they reach over, and how long they can take to find. With the first two a search runs the expression only round
 * the places where a literal occurs, and an index can pass over the files that have none.
 *
 *     literalsOf("time(d )?out after \\d+ms"); // [["timeout after ", "timed out after "], ["ms"]]
 *
 * All err on the safe side: fewer literals, more lines, and more steps.
 */
import type { AST } from "@eslint-community/regexpp";
import { parseRegex } from "./regex";

/** Past this many, a list of alternatives costs more to look for than it saves. */
const mostAlternatives = 16;
const largestClass = 4;

/** What is known of the matches of one part of an expression. */
interface Knowledge {
  /** Every text that it can match, if they are few. */
  all?: string[];
  /** As `literalsOf` gives them. */
  required: string[][];
}

const nothingKnown: Knowledge = { required: [] };

/**
 * Lists of texts, such that every match holds at least one text of each list. The most telling list
 * comes first. The texts are as the pattern writes them, so fold them as the text is folded.
 */
export function literalsOf(source: string): string[][] {
  return requiredBy(ofAlternatives(parseRegex(source).tree.alternatives));
}

function exactly(texts: string[]): Knowledge {
  return { all: [...new Set(texts)], required: [] };
}

function requiredBy({ all, required }: Knowledge): string[][] {
  const shortest = (texts: string[]): number => Math.min(...texts.map(({ length }) => length));
  return (all ? [all] : required)
    .filter((texts) => texts.length > 0 && shortest(texts) > 0)
    .sort((a, b) => shortest(b) - shortest(a) || a.length - b.length);
}

function ofAlternatives(alternatives: AST.Alternative[]): Knowledge {
  const each = alternatives.map(({ elements }) => ofSequence(elements.flatMap(ofElement)));
  if (each.length === 1) return each[0];
  const all = each.flatMap((one) => one.all ?? []);
  if (each.every((one) => one.all) && all.length <= mostAlternatives) return exactly(all);
  const best = each.map((one) => requiredBy(one).at(0));
  if (!best.every((texts) => texts !== undefined)) return nothingKnown;
  return { required: [[...new Set(best.flat())]] };
}

/** Neighbours whose texts are all known multiply into longer texts, for as long as they stay few. */
function ofSequence(parts: Knowledge[]): Knowledge {
  const required: string[][] = [];
  let run = [""];
  for (const { all, required: inner } of parts) {
    if (all && run.length * all.length <= mostAlternatives) {
      run = run.flatMap((start) => all.map((end) => start + end));
    } else {
      required.push(run, ...inner);
      run = all ?? [""];
    }
  }
  return required.length === 0 ? exactly(run) : { required: [...required, run] };
}

/** An element as a sequence of parts. */
function ofElement(element: AST.Element): Knowledge[] {
  switch (element.type) {
    case "Character":
      return [exactly([String.fromCodePoint(element.value)])];
    case "Assertion":
      return [];
    case "Group":
    case "CapturingGroup":
      return [ofAlternatives(element.alternatives)];
    case "CharacterClass": {
      const { elements, negate } = element;
      const listed = elements.flatMap((one) => (one.type === "Character" ? one.value : []));
      const isSmall = !negate && listed.length === elements.length && listed.length <= largestClass;
      return [isSmall ? exactly(listed.map((one) => String.fromCodePoint(one))) : nothingKnown];
    }
    case "Quantifier": {
      const { min, max } = element;
      const once = ofSequence(ofElement(element.element));
      if (min === 0) return [max === 1 && once.all ? exactly(["", ...once.all]) : nothingKnown];
      // The first repeat goes on from what precedes, and the last leads to what follows.
      if (max === 1) return [once];
      return once.all ? [once, nothingKnown, once] : [once];
    }
    case "CharacterSet":
    case "Backreference":
    case "ExpressionCharacterClass":
      return [nothingKnown];
  }
}

/**
 * The most line breaks that a match, with all that it looks at, can run across; perhaps Infinity.
 * A run of white space counts as one, however many line ends it holds.
 */
export function lineBreaksOf(source: string): number {
  const { tree, dotMatchesLineEnd } = parseRegex(source);
  const flags = dotMatchesLineEnd ? "su" : "u";

  const inAlternatives = (alternatives: AST.Alternative[], repeated: number): number =>
    Math.max(
      ...alternatives.map(({ elements }) =>
        elements.reduce((sum, element) => sum + inElement(element, repeated), 0),
      ),
    );
  /** `repeated` is what a backreference counts for. */
  const inElement = (element: AST.Element, repeated: number): number => {
    if ("alternatives" in element) return inAlternatives(element.alternatives, repeated);
    if (element.type === "Assertion") return 0;
    if (element.type === "Backreference") return repeated;
    if (element.type !== "Quantifier") return Number(new RegExp(element.raw, flags).test("\n"));
    const once = inElement(element.element, repeated);
    return once === 0 || isWhiteSpace(element.element) ? once : once * Math.max(element.max, 1);
  };
  return inAlternatives(tree.alternatives, 0) && inAlternatives(tree.alternatives, Infinity);
}

function isWhiteSpace(node: AST.Node): boolean {
  if (node.type === "CharacterClass") return !node.negate && node.elements.every(isWhiteSpace);
  if (node.type === "Character") return /\s/.test(String.fromCodePoint(node.value));
  return node.raw === "\\s";
}

/** The ways in which an expression can be tried at one place in `n` characters: `factor × n ** degree`. */
interface Ways {
  factor: number;
  degree: number;
}

/** A repeat of up to this many counts as so many alternatives. */
const fewRepeats = 16;

/** The most steps that backtracking can take in a text, by its length. Infinity for `(a+)+` and its kind. */
export function mostStepsOf(source: string): (length: number) => number {
  const { tree } = parseRegex(source);
  const lastElements = tree.alternatives.map(({ elements }) => elements.at(-1));
  const inAlternatives = (alternatives: AST.Alternative[]): Ways =>
    alternatives
      .map(({ elements }) =>
        elements
          .map(inElement)
          .reduce((a, b) => ({ factor: a.factor * b.factor, degree: a.degree + b.degree }), {
            factor: 1,
            degree: 0,
          }),
      )
      .reduce((a, b) => ({ factor: a.factor + b.factor, degree: Math.max(a.degree, b.degree) }));
  const inElement = (element: AST.Element): Ways => {
    if ("alternatives" in element) return inAlternatives(element.alternatives);
    if (element.type === "Backreference") return { factor: 1, degree: 1 };
    if (element.type !== "Quantifier") return { factor: 1, degree: 0 };
    const { factor, degree } = inElement(element.element);
    if (element.max <= 1) return { factor: factor + 1, degree };
    if (factor > 1 || degree > 0) return { factor: Infinity, degree: 0 };
    // Nothing after it can fail, so it gives nothing back, and what it takes is not read again.
    if (lastElements.includes(element)) return { factor: element.min + 1, degree: 0 };
    return element.max <= fewRepeats
      ? { factor: element.max, degree: 0 }
      : { factor: 1, degree: 1 };
  };
  const { factor, degree } = inAlternatives(tree.alternatives);
  return (length) => source.length * factor * (length + 1) ** (degree + 1);
}
