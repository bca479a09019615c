// The specification, written as plainly as possible: the twin of everything that finds results.
import type { Alternative, Matching, Query } from "../../src/query/query";

const solitary = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;
const wordCharacter = /[\p{L}\p{M}\p{N}_]/u;
const escape = (text: string) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

export interface Spot {
  from: number;
  to: number;
}

/** Offsets count code points of the NFC text with LF line ends. */
export class NaiveText {
  readonly characters: string[];
  readonly words: Spot[] = [];
  private readonly lines: string[];

  constructor(readonly original: string) {
    this.lines = original.split(/\r\n|\r|\n/);
    this.characters = [...this.lines.join("\n").normalize("NFC")];
    let isInRun = false;
    for (const [at, character] of this.characters.entries()) {
      const joins = wordCharacter.test(character) && !solitary.test(character);
      if (joins && isInRun) this.words[this.words.length - 1].to++;
      else if (joins || solitary.test(character)) this.words.push({ from: at, to: at + 1 });
      isInRun = joins;
    }
  }

  isInsideWord(at: number) {
    return this.words.some(({ from, to }) => from < at && at < to);
  }

  distance(from: number, to: number) {
    return {
      characters: to - from,
      words: this.words.filter((word) => from <= word.from && word.to <= to).length,
      lines: this.characters.slice(from, to).filter((character) => character === "\n").length,
    };
  }

  /** The longest start of the original line that normalises to what precedes the offset. */
  position(at: number) {
    const before = this.characters.slice(0, at).join("").split("\n");
    const line = before.length - 1;
    let character = this.lines[line].length;
    while (
      character > 0 &&
      this.lines[line].slice(0, character).normalize("NFC") !== before[line]
    ) {
      character--;
    }
    return { line, character };
  }

  matches({ kind, text }: Alternative, { caseSensitive, wholeWord }: Matching): Spot[] {
    const plain = (value: string) => (caseSensitive ? value : value.replaceAll("İ", "i"));
    const flags = caseSensitive ? "um" : "umi";
    const haystack = plain(this.characters.join(""));
    const offsetOf = (index: number) => [...haystack.slice(0, index)].length;
    const source = {
      regex: text,
      literal: `(?=(${escape(text)}))`,
      prefix: `(?=(${escape(text)}))`,
      phrase: `(?=(${escape(text).replace(/\s+/g, "(?<!\\s)\\s+")}))`,
    }[kind];
    let spots = [...haystack.matchAll(new RegExp(plain(source), `${flags}g`))].map((match) => ({
      from: offsetOf(match.index),
      to: offsetOf(match.index + match[kind === "regex" ? 0 : 1].length),
    }));
    if (kind === "prefix") {
      spots = spots.map(({ from, to }) => ({
        from,
        to: this.words.find((word) => word.from < to && to <= word.to)?.to ?? to,
      }));
    }
    const needsEdges = wholeWord || kind === "prefix";
    return spots.filter(
      ({ from, to }) =>
        from < to && !(needsEdges && (this.isInsideWord(from) || this.isInsideWord(to))),
    );
  }

  termMatches(query: Query) {
    return query.terms.map(({ alternatives }) =>
      alternatives.flatMap((one) => this.matches(one, query)),
    );
  }

  /** Every result's gap, in order. For a `NOT` query, every result's match. */
  search(query: Query): Spot[] {
    const terms = this.termMatches(query);
    if (query.negated) return this.lonely(terms, query);
    const gaps = new Map<string, Spot>();
    const choose = (chosen: Spot[]) => {
      if (chosen.length === terms.length) {
        const inOrder = chosen.toSorted((a, b) => a.from - b.from);
        const gap = { from: inOrder[0].to, to: inOrder[inOrder.length - 1].from };
        gaps.set(`${gap.from} ${gap.to}`, gap);
        return;
      }
      for (const spot of terms[chosen.length]) {
        const fits = (other: Spot) =>
          other.to <= spot.from || (!query.ordered && spot.to <= other.from);
        if (chosen.every(fits)) choose([...chosen, spot]);
      }
    };
    choose([]);
    const all = [...gaps.values()];
    const amount = ({ from, to }: Spot) => this.distance(from, to)[query.unit];
    return all
      .filter(
        (gap) =>
          !all.some((other) => other !== gap && gap.from <= other.from && other.to <= gap.to),
      )
      .filter((gap) => amount(gap) <= query.within)
      .sort((a, b) => amount(a) - amount(b) || a.to - a.from - (b.to - b.from) || a.from - b.from);
  }

  /** Results in the form that `essence` gives real ones. */
  results(query: Query) {
    const at = (offset: number) => label(this.position(offset));
    return this.search(query).map(({ from, to }) =>
      query.negated
        ? at(from)
        : `${at(from)}-${at(to)} ${Object.values(this.distance(from, to)).join()}`,
    );
  }

  private lonely([wanted, unwanted]: Spot[][], { ordered, unit, within }: Query) {
    const isNear = (a: Spot, b: Spot) =>
      a.to <= b.from && this.distance(a.to, b.from)[unit] <= within;
    return wanted
      .toSorted((a, b) => a.from - b.from || b.to - a.to)
      .filter((spot, index, all) => all[index - 1]?.from !== spot.from)
      .filter(
        (spot) =>
          !unwanted.some((other) => isNear(spot, other) || (!ordered && isNear(other, spot))),
      );
  }
}

const label = ({ line, character }) => `${line}:${character}`;

/** `gap characters,words,lines`; or for a `NOT` result, where it starts. */
export function essence({ distance, matches }) {
  if (!distance) return label(matches[0].range.start);
  const gap = `${label(matches[0].range.end)}-${label(matches.at(-1).range.start)}`;
  return `${gap} ${distance.characters},${distance.words},${distance.lines}`;
}

/** The offset of an LSP position in a plain string. */
function offsetAt(text: string, { line, character }) {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const start = lines.slice(0, line).join("").length;
  return start + Math.min(character, (lines[line] ?? "").replace(/[\r\n]+$/, "").length);
}

export function selected(text: string, range) {
  return text.slice(offsetAt(text, range.start), offsetAt(text, range.end));
}
