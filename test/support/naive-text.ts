// The rules for text, written as plainly as possible: the twin of normal forms and of matchers.
import type { Switches } from "../../src/model/options";
import type { Alternative } from "../../src/query/query";

const solitary = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;
const wordCharacter = /[\p{L}\p{M}\p{N}_]/u;
const mark = /(?![\ufe00-\ufe0f])\p{M}/u;
// eslint-disable-next-line no-control-regex
const invisible = /\x1b\[[0-?]*[ -/]?[A-Za-z]|[\0\xad\u200b\u2060\ufeff]/y;
const accent = /[\u0300-\u036f\u05b0-\u05bc\u064b-\u0652]/g;
const escape = (text: string) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/** For generated texts and queries: what each rule of text is there for. */
// prettier-ignore
export const trickyWords = [
  "lo\xadck", "a\x1b[0mb", "a\0b", "ﬁ", "aﬂb", "fi", "f", "a’b", "a'b", "aʼb", "a–b", "a-b", "Ａｂ", "a＿b",
  "á", "a\u0331", "b\u0301a", "ba\u0301", "e\u200b\u0301", "שָׁב", "שב", "कि", "क", "が", "か", "ſ", "\u212a", "k", "⚠\ufe0f", "⚠",
];
export const trickySpaces = [
  "\x1b[1;31m ",
  " \x1b[K",
  "\x1b",
  "\x1b[",
  "\r\0\n\0",
  "\0".repeat(20),
  "\ufeff",
  "\u2060 ",
];

export interface Spot {
  from: number;
  to: number;
}

/** A character of the normal form, and the stretch of the original that it comes from. */
interface Sourced extends Spot {
  character: string;
  ligature?: string;
}

function sourced(original: string, raw = false): Sourced[] {
  const all: Sourced[] = [];
  for (let from = 0; from < original.length;) {
    invisible.lastIndex = from;
    if (!raw && invisible.test(original)) {
      from = invisible.lastIndex;
      continue;
    }
    const written = String.fromCodePoint(original.codePointAt(from));
    const to = from + written.length;
    const isLigature = !raw && /[\ufb00-\ufb06]/.test(written);
    for (const character of written.normalize(isLigature ? "NFKC" : "NFC")) {
      const last = all.at(-1);
      const pair = `${last?.character}${character}`;
      const joined = pair === "\r\n" ? "\n" : pair.normalize("NFC");
      if (last && [...joined].length === 1)
        all[all.length - 1] = { ...last, character: joined, to };
      else all.push({ character, from, to, ligature: isLigature ? written : undefined });
    }
    from = to;
  }
  return all.map((one) => (one.character === "\r" ? { ...one, character: "\n" } : one));
}

function straight(character: string) {
  if (/[‘’ʼ]/.test(character)) return "'";
  if (/[“”„]/.test(character)) return '"';
  if (/[\u2010-\u2013−]/.test(character)) return "-";
  return /[！-～]/.test(character) ? character.normalize("NFKC") : character;
}

const bare = (text: string) => text.normalize("NFD").replace(accent, "").normalize("NFC");
const joins = (character = "") => wordCharacter.test(character) && !solitary.test(character);

/** Offsets count the characters of the normal form. */
export class NaiveText {
  readonly characters: string[];
  readonly words: Spot[] = [];
  private readonly sources: Sourced[];

  constructor(
    readonly original: string,
    private readonly switches: Switches = {},
  ) {
    this.sources = sourced(original, switches.raw);
    this.characters = this.sources.map(({ character }) => character);
    let isInRun = false;
    for (const [at, written] of this.characters.entries()) {
      const character = this.straight(written);
      if (joins(character) && isInRun) this.words[this.words.length - 1].to++;
      else if (joins(character) || solitary.test(character))
        this.words.push({ from: at, to: at + 1 });
      isInRun = joins(character);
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

  /** Where the character at the offset starts, or where the one before it ends. */
  position(at: number, side: "start" | "end" = "start") {
    const { sources, original } = this;
    const offset =
      side === "start" ? (sources[at]?.from ?? original.length) : (sources[at - 1]?.to ?? 0);
    const lines = original.slice(0, offset).split(/\r\n|\r|\n/);
    return { line: lines.length - 1, character: lines[lines.length - 1].length };
  }

  matches(
    { kind, text }: Alternative,
    { caseSensitive, wholeWord, ignoreAccents }: Switches,
  ): Spot[] {
    const isRegex = kind === "regex";
    const compared = (character: string) => {
      const cased = (isRegex ? character : this.straight(character)).replace(
        /İ/,
        caseSensitive ? "İ" : "i",
      );
      return ignoreAccents ? bare(cased) : cased;
    };
    // What the matcher sees: one entry for each character, with its offset.
    const seen = this.sources
      .map(({ character, ligature, from }, at) => {
        if (!isRegex || !ligature) return { at, character: compared(character) };
        return { at, character: this.sources[at - 1]?.from === from ? "" : ligature };
      })
      .filter(({ character }) => character !== "");
    const haystack = seen.map(({ character }) => character).join("");
    const placeOf = (index: number) => [...haystack.slice(0, index)].length;
    const joinsAt = (place: number) => joins(this.straight(seen[place]?.character ?? ""));
    const splitsWord = (place: number) => joinsAt(place - 1) && joinsAt(place);

    const written = isRegex
      ? [...text]
      : sourced(text, this.switches.raw).map((one) => one.character);
    const wanted = written.map(compared).join("");
    const word = `(?:${wordCharacter.source}|${solitary.source})`;
    const inRun = `(?:(?!${solitary.source})${wordCharacter.source})`;
    const source = {
      regex: wanted
        .replaceAll("\\w", word)
        .replaceAll("\\b", `(?:(?=${word})|(?<=${word}))(?!(?<=${inRun})${inRun})`),
      literal: `(?=(${escape(wanted)}))`,
      prefix: `(?=(${escape(wanted)}))`,
      phrase: `(?=(${escape(wanted).replace(/\s+/g, "(?<!\\s)\\s+")}))`,
    }[kind];
    const needsEdges = wholeWord || kind === "prefix";
    return [...haystack.matchAll(new RegExp(source, caseSensitive ? "gum" : "gumi"))].flatMap(
      (match) => {
        const from = placeOf(match.index);
        let to = placeOf(match.index + match[isRegex ? 0 : 1].length);
        if (from === to) return [];
        while (kind === "prefix" && splitsWord(to)) to++;
        if (mark.test(seen[to]?.character ?? "")) return [];
        if (needsEdges && (splitsWord(from) || splitsWord(to))) return [];
        return { from: seen[from].at, to: seen[to]?.at ?? this.characters.length };
      },
    );
  }

  private straight(character: string) {
    return this.switches.raw ? character : straight(character);
  }
}
