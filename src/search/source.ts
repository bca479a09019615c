/**
 * Where a search gets its text: a `Source` hands it over block by block.
 *
 * One evaluator serves every source, so all give the same results. They differ in how they hold
 * the text, and in whether a block comes with an index that spares scanning it.
 */
import type { Offset, Span } from "../model/coordinates";
import type { Switches } from "../model/options";
import type { Edges } from "../text/characters";
import { defaultPageSize, type Page, paginateChunks } from "../text/page";
import { PagedText } from "../text/paged-text";

/** An index of a block's folded form. */
export interface BlockIndex {
  /** Where folded text starts, ascending and counted from the block's start; undefined if it cannot tell. */
  startsOf(folded: string, edges: Edges): Int32Array | undefined;
  /** True if it knows that there are no accents to ignore. */
  isAscii?(): boolean;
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
  /** Shorter texts are kept whole, which spares counting the pages that would be forgotten. */
  keptWhole: number;
}

export const defaultSizes: StreamSizes = {
  page: defaultPageSize,
  context: longestMatch,
  keptWhole: 2 << 20,
};

/** Room for a snippet around a span in use. */
const margin = 512;

/** A text that is read once, in chunks, and forgotten behind the search. */
export class StreamSource implements Source {
  readonly text: PagedText;

  constructor(
    private readonly chunks: Iterable<string>,
    { raw }: Switches = {},
    private readonly sizes = defaultSizes,
  ) {
    this.text = new PagedText(raw);
  }

  get context(): number {
    return this.sizes.context;
  }

  blocks(size: number, inUse: () => Span[]): Iterable<Block> {
    const { text, sizes } = this;
    const pages = paginateChunks(this.chunks, sizes.page, text.raw);
    return streamBlocks(text, pages, { block: size, ...sizes }, inUse);
  }
}

/**
 * Appends pages to a text, and gives a block whenever it and its context are there. When the next
 * block is asked for, it forgets what lies behind that block's context and is not in use.
 */
export function* streamBlocks(
  text: PagedText,
  pages: Iterable<Page>,
  { block, context, keptWhole }: Required<StreamSizes>,
  inUse: () => Span[],
): Generator<Span> {
  let from: Offset = 0;
  for (const page of pages) {
    text.appendCompactly(page);
    while (text.length > from + block + context) {
      const to = text.nextCut(from + block);
      if (to + context >= text.length) break;
      yield { from, to };
      from = to;
      if (from <= keptWhole) continue;
      const kept = inUse().map((span) => ({ from: span.from - margin, to: span.to + margin }));
      text.forget(from - context, kept);
    }
  }
  yield { from, to: text.length };
}
