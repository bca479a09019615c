import type { Edges } from "../text/characters";
import { defaultPageSize, Page } from "../text/page";
import { PagedText } from "../text/paged-text";
import type { PlainBytes } from "../text/plain-bytes";
import { type Block, longestMatch, type Source } from "./source";

/** Searches plain bytes where they lie. Only the pages that a result shows are ever decoded. */
export class PlainSource implements Source {
  readonly text = new PagedText();
  readonly context = longestMatch;

  constructor(
    private readonly bytes: PlainBytes,
    pageSize = defaultPageSize,
  ) {
    const pages: Page[] = [];
    for (let from = 0; from === 0 || from < bytes.length; from += pageSize) {
      pages.push(new Page(bytes.slice(from, from + pageSize)));
    }
    this.text.append(pages);
  }

  *blocks(size: number): Generator<Block> {
    const { bytes } = this;
    for (let from = 0; from === 0 || from < bytes.length; from += size) {
      const to = Math.min(from + size, bytes.length);
      const startsOf = (folded: string, edges: Edges): Int32Array | undefined =>
        folded === "" ? undefined : bytes.find(folded, edges, from, to);
      yield { from, to, index: { startsOf } };
    }
  }
}
