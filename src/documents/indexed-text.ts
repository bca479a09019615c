/**
 * An open document, indexed in pieces so that an edit costs the index of only one or two of them.
 *
 * Each version is immutable: `replace` returns the next one, which shares the pieces that the edit
 * did not touch. A piece with no index yet is scanned, so answers never wait for a build.
 */
import type { Switches } from "../model/options";
import type { Range } from "../model/results";
import { type Block, longestMatch, type Source, StreamSource } from "../search/source";
import type { PagedText } from "../text/paged-text";
import type { Span } from "../model/coordinates";
import { overhang, type PieceIndex, type PieceText } from "./piece-index";

/**
 * A stretch of a document with an index of its own. It knows its length and not its place, so it
 * outlives edits elsewhere, and an index that was started before them still fits it.
 */
export interface Piece {
  readonly length: number;
  index?: PieceIndex;
}

export interface PieceBlock extends Block {
  piece: Piece;
  index?: PieceIndex;
}

/** Larger pieces answer faster, since there are fewer to ask. Smaller ones re-index sooner. */
const defaultPieceSize = 1_500_000;

/** An index depends on this much text around its piece and overhang: one character, and slack. */
const margin = 4;

/** One version of an open document: its text, cut into pieces that are indexed or else scanned. */
export class IndexedText implements Source {
  readonly context = longestMatch;

  private constructor(
    readonly text: PagedText,
    readonly pieces: readonly Piece[],
    private readonly pieceSize: number,
  ) {}

  static of(text: PagedText, pieceSize = defaultPieceSize): IndexedText {
    return new IndexedText(text, cut(text, { from: 0, to: text.length }, pieceSize), pieceSize);
  }

  /** What to search under these switches. The raw text has other offsets, and so no index. */
  sourceFor(switches: Switches): Source {
    return switches.raw ? new StreamSource([this.text.original()], switches) : this;
  }

  blocks(): PieceBlock[] {
    let to = 0;
    return this.pieces.map((piece) => ({
      piece,
      index: piece.index,
      from: to,
      to: (to += piece.length),
    }));
  }

  /** The next version. Only the pieces that the edit touches lose their index. */
  replace(range: Range, inserted: string): IndexedText {
    const { pieces, pieceSize } = this;
    const { text, rewritten } = this.text.replace(range, inserted);
    const growth = text.length - this.text.length;
    const blocks = this.blocks();
    let first = blocks.findIndex(({ to }) => to + overhang + margin >= rewritten.from);
    let last = blocks.findLastIndex(({ from }) => from - margin <= rewritten.to);
    const dirty = (): Span => ({ from: blocks[first].from, to: blocks[last].to + growth });
    // A sliver joins its neighbour: many small pieces would lose the oracle's advantage.
    if (dirty().to - dirty().from < pieceSize / 2) {
      if (first > 0) first--;
      else if (last + 1 < blocks.length) last++;
    }
    const renewed = pieces.toSpliced(first, last + 1 - first, ...cut(text, dirty(), pieceSize));
    return new IndexedText(text, renewed, pieceSize);
  }

  /** What a worker needs to index a piece. */
  textToIndex({ from, to }: Span): PieceText {
    // Requests about indexed text are meant to be instant, so none should have to count its pages.
    for (const { page } of this.text.pagesIn(from, to)) page.tally();
    const start = Math.max(from - margin, 0);
    const text = this.text.slice("folded", start, to + overhang + margin);
    return { text, from: from - start, to: to - start };
  }
}

/** Even pieces that cover `span`, at least one. */
function cut(text: PagedText, { from, to }: Span, pieceSize: number): Piece[] {
  const pieces: Piece[] = [];
  for (let left = Math.round((to - from) / pieceSize); left > 1; left--) {
    const end = text.nextCut(from + Math.floor((to - from) / left));
    if (end >= to) break;
    pieces.push({ length: end - from });
    from = end;
  }
  return [...pieces, { length: to - from }];
}
