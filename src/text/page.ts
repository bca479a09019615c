/**
 * Pages: the pieces of a few kilobytes in which all text is held.
 *
 * A page is cut where normalising it alone gives the same as normalising it with its neighbours.
 * It does not know where it lies in its text, which `PagedText` does, so every offset and position
 * here counts from the page's own start. A page of invisible characters has length 0.
 */
import type { Offset, OriginalOffset } from "../model/coordinates";
import type { Position, Unit } from "../model/results";
import {
  countCharacters,
  countWords,
  holdsMark,
  isInsideWord,
  joinsAt,
  joinsBefore,
} from "./characters";
import {
  foldCase,
  ligaturesOf,
  nextSafeCut,
  normalize,
  straighten,
  traceNormalizing,
} from "./fold";
import type { Replacement, Rewritten, Side } from "./rewritten";
import { Sketcher } from "./sketch";

/** What a text needs of a page to measure across it. Only `decoded` may be costly. */
export interface Page {
  /** In UTF-16 units of the normal form, as are all offsets. */
  readonly length: number;
  /** Whether the first and the last character join words, so that one may run across the cut. */
  readonly startsInRun: boolean;
  readonly endsInRun: boolean;
  /** The line ends of the original. */
  readonly lineEnds: number;
  /** The length of what follows the last of them, in UTF-16 units and in UTF-8 bytes. */
  readonly lastLine: LineLength;
  /** It may hold a combining mark. */
  readonly hasMarks: boolean;
  /** The page with its text as strings. */
  readonly decoded: DecodedPage;
  /** What `[from, to)` holds. Words count even if only a part of them is inside. */
  count(unit: Unit, from: Offset, to: Offset): number;
  isInsideWord(offset: Offset): boolean;
  /** Counts everything now, so that no later request has to. */
  tally(): void;
}

export interface LineLength {
  units: number;
  bytes: number;
}

const surrogate = /[\ud800-\udfff]/;
/** From this length on, counting with SIMD repays a copy of the text. */
const worthCopying = 128;

/** A page that holds its text as strings. Each form and total is worked out when first wanted. */
export class DecodedPage implements Page {
  readonly length: number;
  readonly startsInRun: boolean;
  readonly endsInRun: boolean;
  private foldedForm?: string;
  private steps?: [Rewritten, Rewritten];
  private ligatureList?: Replacement[];
  private marksFound?: boolean;
  private lineEndTotal?: number;
  private readonly totals: Partial<Record<Unit, number>> = {};

  constructor(
    readonly original: string,
    private readonly raw: boolean,
    readonly normal = normalize(original, raw),
    readonly straight = raw ? normal : straighten(normal),
  ) {
    this.length = this.normal.length;
    this.startsInRun = joinsAt(this.straight, 0);
    this.endsInRun = joinsBefore(this.straight, this.length);
  }

  /** For ASCII with no CR, NUL or ESC, which no rule changes. */
  static ofPlain(text: string): DecodedPage {
    return new DecodedPage(text, false, text, text);
  }

  get decoded(): this {
    return this;
  }

  get folded(): string {
    return (this.foldedForm ??= foldCase(this.straight));
  }

  /** Where the normal form spells out a ligature of the original. */
  get ligatures(): Replacement[] {
    const hasNone = this.raw || this.normal === this.original;
    return (this.ligatureList ??= hasNone ? [] : ligaturesOf(this.original, this.normal));
  }

  get hasMarks(): boolean {
    return (this.marksFound ??= holdsMark(this.normal));
  }

  get lineEnds(): number {
    return (this.lineEndTotal ??= countLineEnds(this.original));
  }

  get lastLine(): LineLength {
    return lengthOfLastLine(this.original);
  }

  count(unit: Unit, from: Offset, to: Offset): number {
    if (to - from === this.length) return (this.totals[unit] ??= this.countAnew(unit, from, to));
    const hasNoPairs = unit === "characters" && this.count(unit, 0, this.length) === this.length;
    return hasNoPairs ? to - from : this.countAnew(unit, from, to);
  }

  isInsideWord(offset: Offset): boolean {
    return isInsideWord(this.straight, offset);
  }

  tally(): void {
    this.count("characters", 0, this.length);
    this.count("words", 0, this.length);
    this.count("lines", 0, this.length);
    this.lineEndTotal ??= countLineEnds(this.original);
    this.marksFound ??= holdsMark(this.normal);
  }

  /** The original text that comes before one end of a stretch of the normal form. */
  originalBefore(offset: Offset, side: Side): string {
    return this.original.slice(0, this.originalOffset(offset, side));
  }

  originalOffset(offset: number, side: Side): OriginalOffset {
    if (this.normal === this.original) return offset;
    const [visible, composed] = (this.steps ??= traceNormalizing(this.original, this.raw));
    return visible.before(composed.before(offset, side), side);
  }

  normalOffset(offset: number): Offset {
    if (this.normal === this.original) return offset;
    const [visible, composed] = (this.steps ??= traceNormalizing(this.original, this.raw));
    return composed.after(visible.after(offset));
  }

  /** The offset in `original` of a position, kept within its line. */
  originalOffsetAt({ line, character }: Position): OriginalOffset {
    const lineEnd = /\r\n?|\n|$/g;
    let lineStart = 0;
    for (let passed = 0; passed < line && lineStart < this.original.length; passed++) {
      lineEnd.test(this.original);
      lineStart = lineEnd.lastIndex;
    }
    return Math.min(lineStart + character, lineEnd.exec(this.original)?.index ?? lineStart);
  }

  private countAnew(unit: Unit, from: Offset, to: Offset): number {
    const text = this.straight.slice(from, to);
    switch (unit) {
      case "characters":
        return surrogate.test(text) ? countCharacters(text) : text.length;
      case "words":
        return tallyOfPlain(text)?.words ?? countWords(this.straight, from, to);
      case "lines":
        return countLineEnds(text);
    }
  }
}

function tallyOfPlain(text: string): { lines: number; words: number } | undefined {
  return text.length >= worthCopying ? Sketcher.ofThread?.tallyOfPlain(text) : undefined;
}

/** Counts LF, CRLF and CR. */
export function countLineEnds(text: string): number {
  const plain = tallyOfPlain(text);
  if (plain) return plain.lines;
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  for (let at = text.indexOf("\r"); at >= 0; at = text.indexOf("\r", at + 1)) {
    if (text[at + 1] !== "\n") count++;
  }
  return count;
}

/** What follows the last LF or CR. */
export function lastLineOf(original: string): string {
  const afterLineFeed = original.slice(original.lastIndexOf("\n") + 1);
  return afterLineFeed.slice(afterLineFeed.lastIndexOf("\r") + 1);
}

export function lengthOfLastLine(original: string): LineLength {
  const line = lastLineOf(original);
  return { units: line.length, bytes: Buffer.byteLength(line) };
}

/** What remains of a run of pages whose text is given up: enough to measure across all of it. */
export class ForgottenPage implements Page {
  readonly length: number = 0;
  readonly startsInRun: boolean;
  readonly endsInRun: boolean = false;
  readonly hasMarks = false;
  readonly lineEnds: number = 0;
  readonly lastLine: LineLength = { units: 0, bytes: 0 };
  private readonly totals: Record<Unit, number> = { characters: 0, words: 0, lines: 0 };

  constructor(pages: readonly Page[]) {
    const { totals, lastLine } = this;
    this.startsInRun = pages.find(({ length }) => length > 0)?.startsInRun ?? false;
    for (const page of pages) {
      const { length } = page;
      this.lineEnds += page.lineEnds;
      if (length === 0) continue;
      totals.characters += page.count("characters", 0, length);
      totals.words += page.count("words", 0, length) - Number(this.endsInRun && page.startsInRun);
      totals.lines += page.count("lines", 0, length);
      this.length += length;
      this.endsInRun = page.endsInRun;
    }
    const lastWithLineEnd = pages.findLastIndex(({ lineEnds }) => lineEnds > 0);
    for (const page of pages.slice(Math.max(lastWithLineEnd, 0))) {
      const { units, bytes } = page.lastLine;
      lastLine.units += units;
      lastLine.bytes += bytes;
    }
  }

  get decoded(): DecodedPage {
    if (this.length > 0) throw new Error("This text was given up, and cannot be read.");
    return new DecodedPage("", false);
  }

  count(unit: Unit, from: Offset, to: Offset): number {
    return to - from === this.length ? this.totals[unit] : this.decoded.count(unit, from, to);
  }

  isInsideWord(offset: Offset): boolean {
    return this.decoded.isInsideWord(offset);
  }

  tally(): void {
    // The constructor has counted everything.
  }
}

export const defaultPageSize = 8192;

/** Cuts text into pieces of even size, each fit to be a page. There is always at least one. */
function cutEvenly(original: string, pageSize: number): string[] {
  const size = Math.ceil(original.length / Math.ceil(original.length / pageSize)) || 1;
  const pieces: string[] = [];
  let from = 0;
  do {
    const to = nextSafeCut(original, from + size);
    pieces.push(original.slice(from, to));
    from = to;
  } while (from < original.length);
  return pieces;
}

export function paginate(original: string, pageSize: number, raw: boolean): DecodedPage[] {
  return cutEvenly(original, pageSize).map((piece) => new DecodedPage(piece, raw));
}

/** The pages of a text that arrives in chunks cut anywhere. There is always at least one. */
export function* paginateChunks(
  chunks: Iterable<string>,
  pageSize: number,
  raw: boolean,
): Generator<DecodedPage> {
  let unfinished = "";
  for (const chunk of chunks) {
    const pieces = cutEvenly(unfinished + chunk, pageSize);
    // The last piece may end in the middle of something, so it is cut again with what follows.
    unfinished = pieces.pop() ?? "";
    for (const piece of pieces) yield new DecodedPage(piece, raw);
  }
  yield new DecodedPage(unfinished, raw);
}
