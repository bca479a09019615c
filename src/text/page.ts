/**
 * Pages: the pieces of a few kilobytes in which all text is held.
 *
 * A page is cut where normalising it alone gives the same as normalising it with its neighbours.
 * It knows its original, normal and folded forms, and how to go from an offset in the normal form
 * back to the original. It does not know where it lies in its text: `PagedText` does.
 */
import type { Offset, OriginalOffset } from "../model/coordinates";
import type { Position, Unit } from "../model/results";
import { bisect } from "../base/bisect";
import {
  countCharacters,
  countWords,
  isLowSurrogate,
  joining,
  joinsAt,
  joinsBefore,
  kindOf,
} from "./characters";
import { combinesWithPrevious, findShifts, foldCase, normalize, type Shift } from "./fold";
import { ByteText } from "./byte-text";

const surrogate = /[\ud800-\udfff]/;
/** From this length on, counting with SIMD repays a copy of the text. */
const worthCopying = 128;

/** A few kilobytes of text that can be normalised and counted without its neighbours. */
export class Page {
  /** In UTF-16 units of the normal form, as are all offsets. */
  readonly length: number;
  /** Whether the first and the last character join words, so that one may run across the cut. */
  readonly startsInRun: boolean;
  readonly endsInRun: boolean;
  private normalForm?: string;
  private foldedForm?: string;
  private shifts?: Shift[];
  private endPosition?: Position;
  private characterTotal?: number;
  private wordTotal?: number;
  private originalForm?: string;
  private readonly plain?: ByteText;

  /** Bytes must be plain. They are not decoded until their text is needed. */
  constructor(content: string | ByteText) {
    if (typeof content === "string") {
      const normal = (this.normalForm = normalize(content));
      this.originalForm = content;
      this.length = normal.length;
      this.startsInRun = joinsAt(normal, 0);
      this.endsInRun = joinsBefore(normal, normal.length);
    } else {
      this.plain = content;
      this.length = this.characterTotal = content.length;
      this.startsInRun = this.length > 0 && kindOf(content.at(0)) === joining;
      this.endsInRun = this.length > 0 && kindOf(content.at(this.length - 1)) === joining;
    }
  }

  get original(): string {
    return (this.originalForm ??= String(this.plain));
  }

  get normal(): string {
    return this.normalForm ?? this.original;
  }

  get folded(): string {
    return (this.foldedForm ??= foldCase(this.normal));
  }

  /** Where the page ends, counted from its own start. */
  get end(): Position {
    return (this.endPosition ??= this.positionAt(this.length));
  }

  /** What `[from, to)` holds. Words count even if only a part of them is inside. */
  count(unit: Unit, from: Offset, to: Offset): number {
    const isWhole = to - from === this.length;
    switch (unit) {
      case "characters":
        this.characterTotal ??= surrogate.test(this.normal)
          ? countCharacters(this.normal)
          : this.length;
        if (isWhole) return this.characterTotal;
        return this.characterTotal === this.length
          ? to - from
          : countCharacters(this.normal, from, to);
      case "words":
        if (isWhole) return (this.wordTotal ??= this.countAnew(unit, from, to));
        return this.countAnew(unit, from, to);
      case "lines":
        return isWhole ? this.end.line : this.countAnew(unit, from, to);
    }
  }

  /** Counts everything now, so that no later request has to. */
  tally(): void {
    this.count("characters", 0, this.length);
    this.count("words", 0, this.length);
    this.count("lines", 0, this.length);
  }

  /** Frees the text. Only counts of the whole page remain. */
  release(): void {
    this.tally();
    this.originalForm = this.normalForm = this.foldedForm = "";
    this.shifts = undefined;
  }

  positionAt(offset: Offset): Position {
    if (this.plain) return this.plain.positionAt(offset);
    const lineStart = this.normal.slice(0, offset).lastIndexOf("\n") + 1;
    return {
      line: this.countAnew("lines", 0, offset),
      character: this.originalOffset(offset) - this.originalOffset(lineStart),
    };
  }

  /** Where an offset of the normal form lies in the original. */
  originalOffset(offset: Offset): OriginalOffset {
    // Up to the first shift, the two systems agree.
    const unshifted: number = offset;
    if (this.normal === this.original) return unshifted;
    const shifts = (this.shifts ??= findShifts(this.original));
    const passed = bisect(shifts.length, (index) => shifts[index].normalFrom < offset);
    if (passed === 0) return unshifted;
    const { originalFrom, originalTo, normalTo } = shifts[passed - 1];
    return Math.max(originalFrom + 1, originalTo + offset - normalTo);
  }

  /** The offset in `original` of a position counted from the page's start, kept within its line. */
  originalOffsetAt({ line, character }: Position): OriginalOffset {
    const lineEnd = /\r\n?|\n|$/g;
    let lineStart = 0;
    for (let passed = 0; passed < line && lineStart < this.original.length; passed++) {
      lineEnd.test(this.original);
      lineStart = lineEnd.lastIndex;
    }
    return Math.min(lineStart + character, lineEnd.exec(this.original)?.index ?? lineStart);
  }

  private countAnew(unit: "words" | "lines", from: number, to: number): number {
    const plain =
      this.plain?.slice(from, to) ??
      (to - from >= worthCopying ? ByteText.plainCopyOf(this.normal.slice(from, to)) : undefined);
    if (plain) return plain.count(unit);
    if (unit === "words") return countWords(this.normal, from, to);
    return countLineEnds(this.normal.slice(from, to));
  }
}

function countLineEnds(normal: string): number {
  let count = 0;
  for (let at = normal.indexOf("\n"); at >= 0; at = normal.indexOf("\n", at + 1)) count++;
  return count;
}

export const defaultPageSize = 8192;

/** Cuts text into pages of even size. There is always at least one. */
export function paginate(original: string, pageSize: number): Page[] {
  const size = Math.ceil(original.length / Math.ceil(original.length / pageSize)) || 1;
  const pages: Page[] = [];
  let from = 0;
  do {
    const to = nextCut(original, from + size);
    pages.push(new Page(original.slice(from, to)));
    from = to;
  } while (from < original.length);
  return pages;
}

/** Pages of text that arrives in chunks cut anywhere, one batch a chunk. */
export function* paginateChunks(chunks: Iterable<string>, pageSize: number): Generator<Page[]> {
  let pages: Page[] = [];
  for (const chunk of chunks) {
    // The last page may end in the middle of something, so it is cut again with what follows.
    const unfinished = pages.pop()?.original ?? "";
    if (pages.length > 0) yield pages;
    pages = paginate(unfinished + chunk, pageSize);
  }
  yield pages;
}

/** No script stacks this many marks on one letter. A longer run is cut anyway. */
const longestCluster = 1024;

/** The first offset from `earliest` on that splits no CRLF, surrogate pair or combining sequence. */
function nextCut(original: string, earliest: number): number {
  for (let offset = earliest; offset < original.length; offset++) {
    const unit = original.charCodeAt(offset);
    if (unit === 0x0a && original[offset - 1] === "\r") continue;
    if (unit < 0x300) return offset;
    if (isLowSurrogate(unit)) continue;
    if (offset - earliest > longestCluster || !combinesWithPrevious(original, offset))
      return offset;
  }
  return original.length;
}
