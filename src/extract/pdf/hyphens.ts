/**
 * Makes whole the words that are hyphenated at a line's end.
 *
 * Nothing in a PDF tells the typesetter's hyphen in `mainte-nance` from the author's in
 * `well-known`. So the hyphen is dropped, unless the word's shape or the document's own spelling of
 * it elsewhere speaks for it.
 */

interface HasText {
  text: string;
}

const brokenEnd = /(?<![\p{L}\p{M}\d-])([\p{L}\p{M}\d-]*[\p{L}\p{M}\d])([-‐\u00ad])$/u;
const restOfWord = /^([\p{L}\p{M}\d]+)\S*/u;

export class Hyphenation {
  private spellings?: Map<string, number>;

  /** `lines` are all of the document's. */
  constructor(private readonly lines: HasText[]) {}

  /** Moves the rest of each broken word up to its start. That may leave a line empty. */
  rejoin(paragraph: HasText[]): void {
    let line = paragraph[0];
    for (const next of paragraph.slice(1)) {
      const start = /[-‐\u00ad]$/.test(line.text) ? brokenEnd.exec(line.text) : null;
      const rest = start && restOfWord.exec(next.text);
      if (start && rest) {
        const hyphen = start[2] !== "\u00ad" && this.isAuthors(start[1], rest[1]) ? start[2] : "";
        line.text = line.text.slice(0, -1) + hyphen + rest[0];
        next.text = next.text.slice(rest[0].length).trimStart();
      }
      if (next.text) line = next;
    }
  }

  private isAuthors(start: string, rest: string): boolean {
    // Typesetters break no number, and no word that has a hyphen already.
    if (start.includes("-") || /\d$/.test(start) || /^\d/.test(rest)) return true;
    const [hyphenated, whole] = [`${start}-${rest}`, start + rest].map((word) => this.count(word));
    if (hyphenated !== whole) return hyphenated > whole;
    return /\p{Ll}$/u.test(start)
      ? /^\p{Lu}/u.test(rest)
      : /^\p{Ll}/u.test(rest) && /\p{Lu}$/u.test(start);
  }

  private count(word: string): number {
    if (!this.spellings) {
      const spellings = (this.spellings = new Map<string, number>());
      for (const { text } of this.lines) {
        for (const found of text.toLowerCase().match(/[\p{L}\p{M}]+(?:-[\p{L}\p{M}]+)*/gu) ?? []) {
          spellings.set(found, (spellings.get(found) ?? 0) + 1);
        }
      }
    }
    return this.spellings.get(word.toLowerCase()) ?? 0;
  }
}
