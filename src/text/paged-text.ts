/**
 * A whole text, as searches see it: its forms, the distance across any gap, and the position of
 * any offset.
 *
 *     const text = PagedText.of("Lock\r\nthe door");
 *     text.slice("folded", 0, 8); // "lock\nthe"
 *     text.distance(4, 9); // { characters: 5, words: 1, lines: 1 }
 *     text.positionAt(9); // { line: 1, character: 4 }
 */
import type { Offset, Span } from "../model/coordinates";
import type { Distance, Position, Range, Unit } from "../model/results";
import { bisect, countAtMost } from "../base/bisect";
import { isInsideWord } from "./characters";
import { defaultPageSize, type Page, paginate } from "./page";

export type Form = "normal" | "folded";

/**
 * A text as a list of pages. An edit makes a new text that shares all other pages, and a huge file
 * can give up the pages it has passed and still measure a gap across them.
 */
export class PagedText {
  private readonly pages: Page[] = [];
  /** Each page's offset, then the text's length. */
  private readonly starts = [0];
  /** Each page's position, filled as far as anyone has asked. */
  private readonly positions: Position[] = [{ line: 0, character: 0 }];
  private recentPage = 0;

  constructor(private readonly pageSize = defaultPageSize) {}

  static of(original: string, pageSize = defaultPageSize): PagedText {
    return new PagedText(pageSize).append(paginate(original, pageSize));
  }

  get length(): number {
    return this.starts[this.pages.length];
  }

  append(pages: Page[]): this {
    for (const page of pages) {
      this.starts.push(this.length + page.length);
      this.pages.push(page);
    }
    return this;
  }

  /** Clips the offsets to the text. */
  slice(form: Form, from: Offset, to: Offset): string {
    return this.join(from, to, (page, start, end) => page[form].slice(start, end));
  }

  original(from = 0, to = this.length): string {
    return this.join(from, to, (page, start, end) =>
      end - start === page.length
        ? page.original
        : page.original.slice(page.originalOffset(start), page.originalOffset(end)),
    );
  }

  /** The characters, whole words or line ends in `[from, to)`. */
  count(unit: Unit, from: Offset, to: Offset): number {
    if (from >= to) return 0;
    const { pages, starts } = this;
    let count = 0;
    for (let index = this.pageAt(from); starts[index] < to; index++) {
      const start = starts[index];
      const page = pages[index];
      count += page.count(unit, Math.max(from - start, 0), Math.min(to - start, page.length));
      if (unit === "words" && start > from && this.continuesWord(index)) count--;
    }
    if (unit !== "words") return count;
    return Math.max(0, count - Number(this.isInsideWord(from)) - Number(this.isInsideWord(to)));
  }

  distance(from: Offset, to: Offset): Distance {
    return {
      characters: this.count("characters", from, to),
      words: this.count("words", from, to),
      lines: this.count("lines", from, to),
    };
  }

  isInsideWord(offset: Offset): boolean {
    const index = this.pageAt(offset);
    const inPage = offset - this.starts[index];
    return inPage > 0 ? isInsideWord(this.pages[index].normal, inPage) : this.continuesWord(index);
  }

  positionAt(offset: Offset): Position {
    const index = this.pageAt(offset);
    const inPage = this.pages[index].positionAt(offset - this.starts[index]);
    return advance(this.pagePosition(index), inPage);
  }

  /** The end of the page that holds `offset`: a place where the text can be cut. */
  nextCut(offset: Offset): Offset {
    return this.starts[this.pageAt(offset) + 1];
  }

  /** The pages that overlap `[from, to)`, each with its span. */
  *pagesIn(from: Offset, to: Offset): Generator<Span & { page: Page }> {
    const { pages, starts } = this;
    for (let index = this.pageAt(from); index < pages.length && starts[index] < to; index++) {
      yield { page: pages[index], from: starts[index], to: starts[index + 1] };
    }
  }

  /** Applies an LSP edit. Offsets outside `rewritten`, a span of this text, keep their text. */
  replace(range: Range, inserted: string): { text: PagedText; rewritten: Span } {
    const [start, end] = [this.locate(range.start), this.locate(range.end)].sort(
      (a, b) => a.index - b.index || a.offset - b.offset,
    );
    // The neighbours are cut again too: the edit may join a CR to an LF, or a mark to a letter.
    const first = Math.max(start.index - 1, 0);
    const last = Math.min(end.index + 2, this.pages.length);
    const originalOf = (from: number, to: number): string =>
      this.original(this.starts[from], this.starts[to]);
    const original =
      originalOf(first, start.index) +
      this.pages[start.index].original.slice(0, start.offset) +
      inserted +
      originalOf(end.index, last).slice(end.offset);
    const text = new PagedText(this.pageSize)
      .append(this.pages.slice(0, first))
      .append(paginate(original, this.pageSize))
      .append(this.pages.slice(last));
    return { text, rewritten: { from: this.starts[first], to: this.starts[last] } };
  }

  /** The page that holds a position, and the offset in that page's original text. */
  private locate({ line, character }: Position): { index: number; offset: number } {
    const startsByThen = (index: number): boolean => {
      const start = this.pagePosition(index);
      return start.line < line || (start.line === line && start.character <= character);
    };
    const index = Math.max(bisect(this.pages.length, startsByThen) - 1, 0);
    const start = this.pagePosition(index);
    const offset = this.pages[index].originalOffsetAt({
      line: line - start.line,
      character: Math.max(line === start.line ? character - start.character : character, 0),
    });
    return { index, offset };
  }

  private join(
    from: number,
    to: number,
    read: (page: Page, from: number, to: number) => string,
  ): string {
    const { pages, starts } = this;
    const parts: string[] = [];
    for (let index = this.pageAt(from); index < pages.length && starts[index] < to; index++) {
      const page = pages[index];
      const start = starts[index];
      parts.push(read(page, Math.max(from - start, 0), Math.min(to - start, page.length)));
    }
    return parts.join("");
  }

  private continuesWord(index: number): boolean {
    return index > 0 && this.pages[index - 1].endsInRun && this.pages[index].startsInRun;
  }

  private pagePosition(index: number): Position {
    const { positions, pages } = this;
    for (let known = positions.length - 1; known < index; known++) {
      positions.push(advance(positions[known], pages[known].end));
    }
    return positions[index];
  }

  private pageAt(offset: Offset): number {
    const { starts, recentPage } = this;
    if (starts[recentPage] <= offset && offset < starts[recentPage + 1]) return recentPage;
    return (this.recentPage = Math.max(countAtMost(starts, offset, this.pages.length) - 1, 0));
  }
}

function advance(start: Position, by: Position): Position {
  const character = by.line === 0 ? start.character + by.character : by.character;
  return { line: start.line + by.line, character };
}
