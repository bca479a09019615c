/**
 * A query's terms as the index sees them: sequences of words.
 *
 * `a->nex` is a word that ends in `a`, followed by one that starts with `nex`. Case, accents and
 * what lies between the words are unknown to the index, so it finds every match and perhaps more.
 */
import type { Alternative, Query } from "../query/query";
import { literalsOf } from "../query/regex-bounds";
import { countCharacters, type Edges, joinsAt, wordsOf } from "../text/characters";
import { mostFolded } from "../text/fold";
import { FileTrait } from "./file-table";
import { type Core, coresOf, type Margin } from "./regex-cores";

/** Part of a word, in UTF-8, and which of its ends must be the word's own. */
export interface WordPart extends Edges {
  bytes: Uint8Array;
}

export interface WordSequence {
  parts: WordPart[];
  /** The last part's length in characters, or 0 if a match runs to that word's end. */
  lastLength: number;
}

/** How far a match may reach beyond its words, on either side. */
export interface Overshoot {
  /** To the start, and to the end, of a word of which only a part is known. */
  fills: Edges;
  characters: number;
  /** Words, and also lines. */
  words: number;
}

/** Something that every file with a result holds. */
export interface WordTerm {
  /** Its place in the query. */
  term: number;
  /** Each match holds one of these. */
  sequences: WordSequence[];
  /** Undefined if there is no limit, so that its words say nothing about distances. */
  overshoot?: Overshoot;
  /** In a file with one of these traits, its words say nothing about distances either. */
  unmeasuredTraits: number;
  /** In a file with one of these, it may match where the index does not find it. */
  unknownTraits: number;
}

const unknownMargin: Margin = { isEdge: false, fillsWord: false, characters: Infinity };

/** Nothing, if words cannot locate the term. Only the first can have an overshoot. */
export function wordTermsOf(query: Query, term: number): WordTerm[] {
  const { alternatives } = query.terms[term];
  const choices = alternatives.map((one) => readingsOf(one, query.wholeWord));
  if (choices.some((readings) => readings.length === 0)) return [];
  // What one of several alternatives needs besides, the others need not have.
  const lists = choices.length === 1 ? choices[0] : [choices.flatMap(([first]) => first)];
  const hasRegex = alternatives.some(({ kind }) => kind === "regex");
  return lists.map((readings) => {
    const overshoot = widest(readings.map((reading) => reading.overshoot));
    const fills = overshoot?.fills.start === true || overshoot?.fills.end === true;
    // An expression sees typography as it is written, and its `\w` runs on through ideographs.
    const asWritten = hasRegex ? FileTrait.dependsOnRaw : 0;
    return {
      term,
      sequences: readings.map(({ sequence }) => sequence),
      overshoot,
      unmeasuredTraits: asWritten | (fills ? FileTrait.hasIdeographs : 0),
      unknownTraits: readings.some(({ usesEdge }) => usesEdge) ? asWritten : 0,
    };
  });
}

/** One text of an alternative, in words. */
interface Reading {
  sequence: WordSequence;
  overshoot: Overshoot;
  /** It relies on where a word ends outside the text. */
  usesEdge: boolean;
}

/** Lists of readings, such that every match holds one of each list. */
function readingsOf({ kind, text }: Alternative, wholeWord: boolean): Reading[][] {
  const margin = (isEdge: boolean): Margin => ({ isEdge, fillsWord: false, characters: 0 });
  let lists: (Core[] | undefined)[];
  switch (kind) {
    case "literal":
    case "phrase":
      lists = [[{ text, before: margin(wholeWord), after: margin(wholeWord) }]];
      break;
    case "prefix":
      lists = [[{ text, before: margin(true), after: margin(false) }]];
      break;
    case "regex": {
      const cores = coresOf(text, wholeWord);
      // A literal that the cores hold already would be looked up twice.
      const isNew = (texts: string[]): boolean =>
        !cores?.every((core) => texts.some((one) => core.text.includes(one)));
      const somewhere = (one: string): Core => ({
        text: one,
        before: unknownMargin,
        after: unknownMargin,
      });
      const others = literalsOf(text).filter(isNew).slice(0, 2);
      lists = [cores, ...others.map((texts) => texts.map(somewhere))];
    }
  }
  return lists
    .filter((cores) => cores !== undefined)
    .map((cores) => cores.map((core) => readingOf(core, kind)))
    .filter((readings): readings is Reading[] => !readings.includes(undefined));
}

function readingOf({ text, before, after }: Core, kind: Alternative["kind"]): Reading | undefined {
  const folded = mostFolded(text);
  const words = [...wordsOf(folded)];
  const last = words.at(-1);
  if (!last) return undefined;
  const parts = words.map(({ from, to }) => {
    const isIdeograph = !joinsAt(folded, from);
    return {
      bytes: Buffer.from(folded.slice(from, to)),
      start: from > 0 || before.isEdge || isIdeograph,
      end: to < folded.length || after.isEdge || isIdeograph,
    };
  });
  const reach = (margin: Margin, punctuation: string): Omit<Overshoot, "fills"> => {
    const hasSpace = /\s/.test(punctuation);
    // A phrase's white space matches any run of it, and past punctuation, it is another word that is filled.
    const isEndless = (hasSpace && kind === "phrase") || (margin.fillsWord && punctuation !== "");
    return {
      characters: isEndless ? Infinity : margin.characters + punctuation.length,
      words: margin.characters + (hasSpace ? punctuation.length : 0),
    };
  };
  const lead = reach(before, folded.slice(0, words[0].from));
  const trail = reach(after, folded.slice(last.to));
  const runsToWordEnd = kind === "prefix" && last.to === folded.length;
  return {
    sequence: {
      parts,
      lastLength: runsToWordEnd ? 0 : countCharacters(folded, last.from, last.to),
    },
    overshoot: {
      fills: { start: before.fillsWord, end: after.fillsWord },
      characters: Math.max(lead.characters, trail.characters),
      words: Math.max(lead.words, trail.words),
    },
    usesEdge: before.isEdge || after.isEdge,
  };
}

/** Beyond this, a bound would rule out next to nothing. */
const longestOvershoot = 1 << 12;

function widest(overshoots: Overshoot[]): Overshoot | undefined {
  const characters = Math.max(...overshoots.map((one) => one.characters));
  if (characters > longestOvershoot) return undefined;
  return {
    fills: {
      start: overshoots.some(({ fills }) => fills.start),
      end: overshoots.some(({ fills }) => fills.end),
    },
    characters,
    words: Math.max(...overshoots.map(({ words }) => words)),
  };
}
