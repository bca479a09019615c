import type { Position, Unit } from "../protocol/results";
import { bisect } from "./bisect";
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

const surrogate = /[\ud800-\udfff]/;

/** A few kilobytes of text that can be normalised and counted without its neighbours. */
export class Page {
  /** In UTF-16 units of the normal form, as are all offsets. */
  readonly length: number;
  readonly startsInRun: boolean;
  readonly endsInRun: boolean;
  private normalForm?: string;
  private foldedForm?: string;
  private shifts?: Shift[];
  private endPosition?: Position;
  private characterTotal?: number;
  private wordTotal?: number;

  /** Bytes must be ASCII with no CR. They are not decoded until their text is needed. */
  constructor(private content: string | Buffer) {
    if (typeof content === "string") {
      const normal = (this.normalForm = normalize(content));
      this.length = normal.length;
      this.startsInRun = joinsAt(normal, 0);
      this.endsInRun = joinsBefore(normal, normal.length);
    } else {
      this.length = this.characterTotal = content.length;
      this.startsInRun = this.length > 0 && kindOf(content[0]) === joining;
      this.endsInRun = this.length > 0 && kindOf(content[this.length - 1]) === joining;
    }
  }

  get original(): string {
    if (typeof this.content !== "string") this.content = this.content.toString("latin1");
    return this.content;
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
  count(unit: Unit, from: number, to: number): number {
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
        if (isWhole) return (this.wordTotal ??= countWords(this.normal, from, to));
        return countWords(this.normal, from, to);
      case "lines":
        return isWhole ? this.end.line : countLineEnds(this.normal.slice(from, to));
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
    this.content = this.normalForm = this.foldedForm = "";
    this.shifts = undefined;
  }

  positionAt(offset: number): Position {
    const before = this.normal.slice(0, offset);
    const lineStart = before.lastIndexOf("\n") + 1;
    return {
      line: countLineEnds(before),
      character: this.originalOffset(offset) - this.originalOffset(lineStart),
    };
  }

  originalOffset(offset: number): number {
    if (this.normal === this.original) return offset;
    const shifts = (this.shifts ??= findShifts(this.original));
    const passed = bisect(shifts.length, (index) => shifts[index].normalFrom < offset);
    if (passed === 0) return offset;
    const { originalFrom, originalTo, normalTo } = shifts[passed - 1];
    return Math.max(originalFrom + 1, originalTo + offset - normalTo);
  }

  /** The offset in `original` of a position counted from the page's start, kept within its line. */
  originalOffsetAt({ line, character }: Position): number {
    const lineEnd = /\r\n?|\n|$/g;
    let lineStart = 0;
    for (let passed = 0; passed < line && lineStart < this.original.length; passed++) {
      lineEnd.test(this.original);
      lineStart = lineEnd.lastIndex;
    }
    return Math.min(lineStart + character, lineEnd.exec(this.original)?.index ?? lineStart);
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
