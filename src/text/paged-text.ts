/**
 * A whole text, as searches see it: its forms, the distance across any gap, and the position of
 * any offset.
 *
 *     const text = PagedText.of("Lock\r\nthe door");
 *     text.slice("folded", 0, 8); // "lock\nthe"
 *     text.distance(4, 9); // { characters: 5, words: 1, lines: 1 }
 *     text.positionAt(9); // { line: 1, character: 4 }
 *
 * It is a list of pages. So an edit makes a new text that shares all other pages, and a stream can
 * forget the pages that it has passed and still measure a gap across them.
 */
import { bisect, countAtMost } from "../base/bisect";
import type { Offset, OriginalOffset, Span } from "../model/coordinates";
import type { Distance, Position, Range, Unit } from "../model/results";
import { isMarkAt } from "./characters";
import { cutReach } from "./fold";
import {
  countLineEnds,
  type DecodedPage,
  defaultPageSize,
  ForgottenPage,
  lastLineOf,
  lengthOfLastLine,
  type LineLength,
  type Page,
  paginate,
} from "./page";
import type { Replacement, Side } from "./rewritten";

/** See `fold.ts`. */
export type Form = "normal" | "straight" | "folded";

export class PagedText {
  private pages: Page[] = [];
  /** Each page's offset, then the text's length. */
  private readonly starts = [0];
  /** The line in which each page starts, filled as far as anyone has asked. */
  private readonly lines = [0];
  /** The same for columns, with holes. Only the pages of long lines are ever worth a look. */
  private readonly columns: (LineLength | undefined)[] = [];
  private recentPage = 0;

  /** A `raw` text keeps its invisible characters and its typography, and so has other offsets. */
  constructor(
    readonly raw = false,
    private readonly pageSize = defaultPageSize,
  ) {}

  static of(original: string, pageSize = defaultPageSize, raw = false): PagedText {
    return new PagedText(raw, pageSize).appendAll(paginate(original, pageSize, raw));
  }

  get length(): number {
    return this.starts[this.pages.length];
  }

  append(page: Page): void {
    this.starts.push(this.length + page.length);
    this.pages.push(page);
  }

  /** Clips the offsets to the text. */
  slice(form: Form, from: Offset, to: Offset): string {
    return this.join(from, to, (page, start, end) => page[form].slice(start, end));
  }

  /** What was written for `[from, to)`, without invisible characters at its ends; or all of it. */
  original(from?: Offset, to: Offset = this.length): string {
    if (from === undefined) return originalOf(this.pages);
    if (from >= to) return "";
    return this.join(from, to, (page, start, end, pageStart) =>
      page.original.slice(
        pageStart > from ? 0 : page.originalOffset(start, "start"),
        pageStart + page.length < to ? undefined : page.originalOffset(end, "end"),
      ),
    );
  }

  /** The replacements that would put the ligatures back into `slice("normal", from, to)`. */
  ligaturesIn(from: Offset, to: Offset): Replacement[] {
    const found: Replacement[] = [];
    for (const { page, from: pageStart } of this.pagesIn(from, to)) {
      const shift = pageStart - from;
      for (const one of page.decoded.ligatures) {
        const moved = { from: one.from + shift, to: one.to + shift, text: one.text };
        if (moved.from >= 0 && moved.to <= to - from) found.push(moved);
      }
    }
    return found;
  }

  /** The characters, whole words or line ends in `[from, to)`. */
  count(unit: Unit, from: Offset, to: Offset): number {
    return this.countUpTo(unit, from, to, Infinity);
  }

  /** The same, but it may stop at any number above `most`, and so refuses a long gap quickly. */
  countUpTo(unit: Unit, from: Offset, to: Offset, most: number): number {
    if (from >= to) return 0;
    const { pages, starts } = this;
    let count = 0;
    for (let index = this.pageAt(from); starts[index] < to; index++) {
      const start = starts[index];
      const page = pages[index];
      count += page.count(unit, Math.max(from - start, 0), Math.min(to - start, page.length));
      if (unit === "words" && start > from && this.continuesWord(index)) count--;
      // Two of the words may turn out not to be whole.
      if (count > most + 2) return count;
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
    return inPage > 0 ? this.pages[index].isInsideWord(inPage) : this.continuesWord(index);
  }

  /** Whether a combining mark follows, so that no match may end here. */
  isBeforeMark(offset: Offset): boolean {
    const index = this.pageAt(offset);
    return isMarkAt(this.pages[index].decoded.normal, offset - this.starts[index]);
  }

  /** False if no offset in `[from, to)` is before a mark. It looks at whole pages, each only once. */
  hasMarks(from: Offset, to: Offset): boolean {
    const { pages, starts } = this;
    for (let index = this.pageAt(from); index < pages.length && starts[index] < to; index++) {
      if (pages[index].hasMarks) return true;
    }
    return false;
  }

  /** A start lies after any invisible characters at its offset, and an end before them. */
  positionAt(offset: Offset, side: Side = "start"): Position {
    const index = this.pageAt(side === "start" ? offset : offset - 1);
    const before = this.pages[index].decoded.originalBefore(offset - this.starts[index], side);
    const line = countLineEnds(before);
    const earlier = line === 0 ? this.columnOf(index).units : 0;
    return { line: this.lineOf(index) + line, character: earlier + lastLineOf(before).length };
  }

  rangeOf(from: Offset, to: Offset): Range {
    return { start: this.positionAt(from), end: this.positionAt(to, from < to ? "end" : "start") };
  }

  /** How many UTF-8 bytes of the original line come before a start. */
  byteColumn(offset: Offset): number {
    const index = this.pageAt(offset);
    const before = this.pages[index].decoded.originalBefore(offset - this.starts[index], "start");
    const { units, bytes } = lengthOfLastLine(before);
    return bytes + (units === before.length ? this.columnOf(index).bytes : 0);
  }

  /** The inverse of `positionAt`. A position past the end of its line, or of the text, is moved back. */
  offsetAt(position: Position): Offset {
    const { index, offset } = this.locate(position);
    return this.starts[index] + this.pages[index].decoded.normalOffset(offset);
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

  /**
   * Gives up the pages that end by `offset`, but for those that overlap a span of `kept`, which are
   * decoded. Each run of the others becomes one, so memory does not grow with what has been passed.
   */
  forget(offset: Offset, kept: Span[]): void {
    const { pages, starts } = this;
    const spans = kept.toSorted((a, b) => b.from - a.from);
    const remaining: Page[] = [];
    let keptUntil = 0;
    let runStart = 0;
    let index = 0;
    const endRun = (): void => {
      if (runStart < index) remaining.push(new ForgottenPage(pages.slice(runStart, index)));
      runStart = index + 1;
    };
    for (; index < pages.length && starts[index + 1] <= offset; index++) {
      while ((spans.at(-1)?.from ?? Infinity) < starts[index + 1]) {
        keptUntil = Math.max(keptUntil, spans.pop()?.to ?? 0);
      }
      if (keptUntil <= starts[index] || pages[index] instanceof ForgottenPage) continue;
      endRun();
      remaining.push(pages[index].decoded);
    }
    endRun();
    this.pages = [];
    this.starts.length = this.lines.length = 1;
    this.columns.length = this.recentPage = 0;
    this.appendAll(remaining).appendAll(pages.slice(index));
  }

  /**
   * Appends a page of a stream. A run of invisible pages, such as the hole that log rotation
   * leaves, is forgotten at once: it moves no offset, so `forget` might never reach it.
   */
  appendCompactly(page: Page): void {
    const last = this.pages.at(-1);
    if (page.length > 0 || last?.length !== 0) this.append(page);
    else this.pages[this.pages.length - 1] = new ForgottenPage([last, page]);
  }

  /** Applies an LSP edit. Offsets outside `rewritten`, a span of this text, keep their text. */
  replace(range: Range, inserted: string): { text: PagedText; rewritten: Span } {
    const { pages, pageSize, raw } = this;
    const [start, end] = [this.locate(range.start), this.locate(range.end)].sort(
      (a, b) => a.index - b.index || a.offset - b.offset,
    );
    // The neighbours are cut again too: the edit may join a CR to an LF or a mark to a letter, or
    // complete an escape code.
    const first = Math.max(start.index - 1, 0);
    let last = end.index + 1;
    for (let reach = 0; last < pages.length && reach <= cutReach;) reach += pages[last++].length;
    const original =
      originalOf(pages.slice(first, start.index)) +
      pages[start.index].decoded.original.slice(0, start.offset) +
      inserted +
      originalOf(pages.slice(end.index, last)).slice(end.offset);
    const text = new PagedText(raw, pageSize)
      .appendAll(pages.slice(0, first))
      .appendAll(paginate(original, pageSize, raw))
      .appendAll(pages.slice(last));
    return { text, rewritten: { from: this.starts[first], to: this.starts[last] } };
  }

  private appendAll(pages: Page[]): this {
    for (const page of pages) this.append(page);
    return this;
  }

  /** The page that holds a position, and the offset in that page's original text. */
  private locate({ line, character }: Position): { index: number; offset: OriginalOffset } {
    const startsByThen = (index: number): boolean => {
      const startLine = this.lineOf(index);
      return startLine < line || (startLine === line && this.columnOf(index).units <= character);
    };
    const index = Math.max(bisect(this.pages.length, startsByThen) - 1, 0);
    const linesInto = line - this.lineOf(index);
    const offset = this.pages[index].decoded.originalOffsetAt({
      line: linesInto,
      character: Math.max(character - (linesInto === 0 ? this.columnOf(index).units : 0), 0),
    });
    return { index, offset };
  }

  private join(
    from: Offset,
    to: Offset,
    read: (page: DecodedPage, from: Offset, to: Offset, pageStart: Offset) => string,
  ): string {
    const { pages, starts } = this;
    const parts: string[] = [];
    for (let index = this.pageAt(from); index < pages.length && starts[index] < to; index++) {
      const page = pages[index].decoded;
      const start = starts[index];
      parts.push(read(page, Math.max(from - start, 0), Math.min(to - start, page.length), start));
    }
    return parts.length === 1 ? parts[0] : parts.join("");
  }

  /** Whether a word runs into this page from the last one that is not empty. */
  private continuesWord(index: number): boolean {
    const { pages } = this;
    if (!pages[index].startsInRun) return false;
    do index--;
    while (index >= 0 && pages[index].length === 0);
    return index >= 0 && pages[index].endsInRun;
  }

  private lineOf(index: number): number {
    const { lines, pages } = this;
    for (let known = lines.length - 1; known < index; known++) {
      lines.push(lines[known] + pages[known].lineEnds);
    }
    return lines[index];
  }

  /** How much of its first line comes before a page. */
  private columnOf(index: number): LineLength {
    const { columns, pages } = this;
    let known = index;
    while (known > 0 && !columns[known] && pages[known - 1].lineEnds === 0) known--;
    let column = (columns[known] ??= known > 0 ? pages[known - 1].lastLine : noColumn);
    while (known < index) {
      const { units, bytes } = pages[known].lastLine;
      column = columns[++known] = { units: column.units + units, bytes: column.bytes + bytes };
    }
    return column;
  }

  /** The page that holds the unit at `offset`; the first or the last page if none does. */
  private pageAt(offset: Offset): number {
    const { starts, recentPage } = this;
    if (starts[recentPage] <= offset && offset < starts[recentPage + 1]) return recentPage;
    return (this.recentPage = Math.max(countAtMost(starts, offset, this.pages.length) - 1, 0));
  }
}

const noColumn: LineLength = { units: 0, bytes: 0 };

function originalOf(pages: Page[]): string {
  return pages.map(({ decoded }) => decoded.original).join("");
}
