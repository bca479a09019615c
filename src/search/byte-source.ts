/** The source for a UTF-8 file that is all in the file buffer: most files of a workspace. */
import type { ByteText } from "../text/byte-text";
import { defaultPageSize } from "../text/page";
import { PagedText } from "../text/paged-text";
import { type Block, longestMatch, type Source } from "./source";

/** Searches plain bytes where they lie. */
export class ByteSource implements Source {
  readonly context = longestMatch;
  readonly text: PagedText;

  constructor(
    private readonly bytes: ByteText,
    raw = false,
    pageSize = defaultPageSize,
  ) {
    this.text = PagedText.of(String(bytes), pageSize, raw);
  }

  *blocks(size: number): Generator<Block> {
    let from = 0;
    do {
      const [start, to] = [from, this.text.nextCut(from + size)];
      yield {
        from,
        to,
        index: {
          startsOf: (folded, edges) =>
            folded === "" ? undefined : this.bytes.find(folded, edges, start, to),
        },
      };
      from = to;
    } while (from < this.text.length);
  }
}
