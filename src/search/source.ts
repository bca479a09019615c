/**
 * Where a search gets its text: a `Source` hands it over block by block.
 *
 * One evaluator serves every source, so all give the same results. They differ in how they hold
 * the text, and in whether a block comes with an index that spares scanning it.
 */
import type { Edges } from "../text/characters";
import { defaultPageSize, type Page, paginateChunks } from "../text/page";
import { PagedText } from "../text/paged-text";
import type { Span } from "../model/coordinates";

export interface BlockIndex {
  /** Where folded text starts, ascending and counted from the block's start; undefined if it cannot tell. */
  startsOf(folded: string, edges: Edges): Int32Array | undefined;
}

/** A stretch of text that is searched in one step. It owns the matches that start in it. */
export interface Block extends Span {
  index?: BlockIndex;
}

/** A text to search, handed over block by block so that memory does not grow with its length. */
export interface Source {
  readonly text: PagedText;
  /** How much is readable on either side of a block. */
  readonly context: number;
  /** Covers the text in order. Behind the context, only the spans `inUse` are sure to stay readable. */
  blocks(size: number, inUse: () => Span[]): Iterable<Block>;
}

/** A phrase, prefix or regular expression is followed this far past the end of a block. */
export const longestMatch = 1 << 20;

/** Tests shrink these, to put seams everywhere. */
export interface StreamSizes {
  page: number;
  block?: number;
  context: number;
  /** Shorter texts are kept whole, which spares counting the pages that would be released. */
  keptWhole: number;
}

const defaultSizes: StreamSizes = {
  page: defaultPageSize,
  context: longestMatch,
  keptWhole: 2 << 20,
};

/** Room for a snippet around a span in use. */
const margin = 512;

/** A text that is read once, in chunks, and forgotten behind the search. */
export class StreamSource implements Source {
  readonly text = new PagedText();
  /** The pages before `passed` that are not released yet. */
  private held: (Span & { page: Page })[] = [];
  private passed = 0;

  constructor(
    private readonly chunks: Iterable<string>,
    private readonly sizes = defaultSizes,
  ) {}

  get context(): number {
    return this.sizes.context;
  }

  *blocks(wantedSize: number, inUse: () => Span[]): Generator<Block> {
    const { text, sizes } = this;
    const size = sizes.block ?? wantedSize;
    let from = 0;
    for (const pages of paginateChunks(this.chunks, sizes.page)) {
      text.append(pages);
      while (text.length > from + size + sizes.context) {
        const to = text.nextCut(from + size);
        yield { from, to };
        from = to;
        if (from > sizes.keptWhole) this.releaseBefore(from - sizes.context, inUse());
      }
    }
    yield { from, to: text.length };
  }

  private releaseBefore(offset: number, inUse: Span[]): void {
    for (const entry of this.text.pagesIn(this.passed, offset)) {
      if (entry.to > offset) break;
      this.held.push(entry);
      this.passed = entry.to;
    }
    this.held = this.held.filter(({ page, from, to }) => {
      const isUsed = inUse.some((span) => span.from - margin < to && from < span.to + margin);
      if (!isUsed) page.release();
      return isUsed;
    });
  }
}
