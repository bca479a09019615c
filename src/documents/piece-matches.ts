/**
 * One view of a literal's matches in a piece of a document, whether an index or a scan found them.
 * An index can count the matches and step to a neighbour without listing them all.
 */
import { Occurrences } from "../intervals/occurrences";
import type { Offset } from "../model/coordinates";
import type { Pattern, PieceIndex } from "./piece-index";

/** The matches of one literal in one piece and its overhang, in the document's offsets. */
export interface PieceMatches {
  readonly count: number;
  /** The first start at or after `offset`, or Infinity. */
  next(offset: Offset): Offset;
  /** The last start before `offset`, or -Infinity. */
  previous(offset: Offset): Offset;
  all(): Occurrences;
}

export class IndexedMatches implements PieceMatches {
  readonly count: number;

  constructor(
    private readonly index: PieceIndex,
    private readonly pieceStart: Offset,
    readonly pattern: Pattern,
    private readonly length: number,
  ) {
    this.count = pattern.ranges.reduce((sum, { from, to }) => sum + to - from, 0);
  }

  next(offset: Offset): Offset {
    return this.pieceStart + this.index.next(this.pattern.ranges, offset - this.pieceStart);
  }

  previous(offset: Offset): Offset {
    return this.pieceStart + this.index.previous(this.pattern.ranges, offset - this.pieceStart);
  }

  all(): Occurrences {
    return new Occurrences().pushAll(
      this.index.starts(this.pattern.ranges),
      this.pieceStart,
      this.length,
    );
  }
}

export class ScannedMatches implements PieceMatches {
  readonly count: number;

  constructor(private readonly list: Occurrences) {
    this.count = list.length;
  }

  next(offset: Offset): Offset {
    const index = this.list.startedBefore(offset);
    return index < this.count ? this.list.starts[index] : Infinity;
  }

  previous(offset: Offset): Offset {
    const index = this.list.startedBefore(offset) - 1;
    return index >= 0 ? this.list.starts[index] : -Infinity;
  }

  all(): Occurrences {
    return this.list;
  }
}

/** Of `matches`, each `length` long, the nearest on either side of each of `others`. */
export function neighbors(matches: PieceMatches, length: number, others: Occurrences): Occurrences {
  const starts = new Set<number>();
  for (let index = 0; index < others.length; index++) {
    starts.add(matches.previous(others.starts[index] - length + 1));
    starts.add(matches.next(others.ends[index]));
  }
  const ascending = Int32Array.from([...starts].filter(Number.isFinite)).sort();
  return new Occurrences().pushAll(ascending, 0, length);
}
