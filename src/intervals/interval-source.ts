/**
 * What every operator takes and gives: a source of intervals, as in Lucene. A term is one, and so
 * is a group, so operators nest freely.
 *
 * A text comes block by block. A term's matches are known as soon as their block is read, but a
 * group's match is known only when its last part is. So each source says how far it has `settled`,
 * and an operator goes no further than its slowest operand. A source has one reader, which takes
 * out of its lists what is of no more use.
 */
import type { Interruptible } from "../base/interruptible";
import type { Offset, Span } from "../model/coordinates";
import { holds, Occurrences, type Placed, spansIn, type TermOccurrences } from "./occurrences";

/** How far the terms have been read. */
export interface Progress {
  /** Every match of a term that starts before this is in its lists. */
  end: Offset;
  /** The text ends there. */
  isLast: boolean;
}

export interface IntervalSource {
  readonly lists: TermOccurrences;
  /** Every match that starts before this has been put in the lists. */
  readonly settled: Offset;
  /** So has every match that ends by this. It is no earlier than `settled`. */
  readonly complete: Offset;
  advance(progress: Progress): Interruptible<void>;
  /** The matches of terms that make up one of the listed matches, in text order. */
  leavesOf(match: Span): Placed[];
  /** The matches of terms that it keeps, for the sake of matches that are not listed yet. */
  held(): Span[];
}

/** An operator's limit, as far as intervals need to know it. */
export type Confines =
  /** What a gap may hold. A gap that is refused is refused with anything added to it. */
  | { kind: "distance"; allows(from: Offset, to: Offset): boolean }
  /** Regions that tile the text. One whose end has not been read yet reaches to Infinity. */
  | { kind: "tiles"; at(offset: Offset): Span }
  /** Regions that nest, and leave gaps. They are known only for a whole text. */
  | { kind: "nested"; stretches(mayHoldResult: (span: Span) => boolean): OwnedSpan[] };

/** Text that belongs to a region, and to none inside it. */
export interface OwnedSpan extends Span {
  region: object;
}

/** Every match of a term that a source still needs the text of. */
export function spansOf(source: IntervalSource): Span[] {
  return [...spansIn(source.lists).flatMap((match) => source.leavesOf(match)), ...source.held()];
}

/** A leaf of the query. Whoever reads the text fills its lists. */
export class TermIntervals implements IntervalSource {
  settled: Offset = 0;

  constructor(
    private readonly term: number,
    readonly lists: TermOccurrences,
  ) {}

  get complete(): Offset {
    return this.settled;
  }

  *advance({ end }: Progress): Interruptible<void> {
    this.settled = end;
    yield;
  }

  leavesOf({ from, to }: Span): Placed[] {
    return [{ term: this.term, from, to }];
  }

  held(): Span[] {
    return [];
  }
}

/** `OR`, where a group is among the alternatives. */
export class AnyOf implements IntervalSource {
  constructor(private readonly operands: IntervalSource[]) {}

  get lists(): TermOccurrences {
    return this.operands.flatMap(({ lists }) => lists);
  }

  get settled(): Offset {
    return Math.min(...this.operands.map(({ settled }) => settled));
  }

  get complete(): Offset {
    return Math.min(...this.operands.map(({ complete }) => complete));
  }

  *advance(progress: Progress): Interruptible<void> {
    for (const operand of this.operands) yield* operand.advance(progress);
  }

  leavesOf(match: Span): Placed[] {
    return this.operands.find(({ lists }) => holds(lists, match))?.leavesOf(match) ?? [];
  }

  held(): Span[] {
    return this.operands.flatMap((operand) => operand.held());
  }
}

/** The matches that an operator has found, each with the matches of terms that it is made of. */
export class GroupMatches {
  /** One match can lie inside another, and then goes to another list, so that each list ascends. */
  readonly lists: Occurrences[] = [];
  private leaves = new Map<string, Placed[]>();

  add(leaves: Placed[]): void {
    const match = { from: leaves[0].from, to: leaves[leaves.length - 1].to };
    if (this.leaves.has(keyOf(match))) return;
    this.leaves.set(keyOf(match), leaves);
    let list = this.lists.find(
      ({ starts, ends, length }) =>
        length === 0 || (starts[length - 1] < match.from && ends[length - 1] < match.to),
    );
    if (!list) this.lists.push((list = new Occurrences()));
    list.push(match.from, match.to);
  }

  leavesOf(match: Span): Placed[] {
    return this.leaves.get(keyOf(match)) ?? [];
  }

  /** Forgets the matches that the reader has taken out of the lists. */
  compact(): void {
    this.leaves = new Map(spansIn(this.lists).map((one) => [keyOf(one), this.leavesOf(one)]));
  }
}

function keyOf({ from, to }: Span): string {
  return `${from} ${to}`;
}
