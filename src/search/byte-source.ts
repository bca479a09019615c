/** The source for whatever comes as bytes: a file, a pipe or an unpacked archive. */
import type { Span } from "../model/coordinates";
import type { Switches } from "../model/options";
import type { Readable } from "../text/byte-stream";
import type { Edges } from "../text/characters";
import { PagedText } from "../text/paged-text";
import type { Sketcher } from "../text/sketch";
import { chunkBytes, SketchedStream } from "../text/sketched-pages";
import { type Block, defaultSizes, type Source, streamBlocks, type StreamSizes } from "./source";

/** Searches UTF-8 by its sketch. It is valid until the thread makes the next one. */
export class ByteSource implements Source {
  readonly text: PagedText;
  private readonly stream: SketchedStream;

  constructor(
    sketcher: Sketcher,
    bytes: Readable,
    { raw = false }: Switches = {},
    private readonly sizes: StreamSizes & { chunk?: number } = defaultSizes,
  ) {
    this.text = new PagedText(raw);
    const { page, chunk = chunkBytes } = sizes;
    this.stream = new SketchedStream(sketcher, bytes, raw, { page, chunk });
  }

  get context(): number {
    return this.sizes.context;
  }

  *blocks(size: number, inUse: () => Span[]): Generator<Block> {
    const { text, stream } = this;
    const { page, context, block = size } = this.sizes;
    for (const span of streamBlocks(
      text,
      stream.pages(),
      { page, context, block, keptWhole: 0 },
      inUse,
    )) {
      const index = {
        startsOf: (folded: string, edges: Edges) => this.startsOf(folded, edges, span),
        isAscii: () => stream.isAscii(span),
      };
      yield { from: span.from, to: span.to, index };
      stream.passed = span.to - context;
    }
  }

  private startsOf(folded: string, edges: Edges, span: Span): Int32Array | undefined {
    const starts = folded === "" ? undefined : this.stream.find(folded, edges, span);
    if (!starts || !/[^\0-\x7f]/.test(folded)) return starts;
    const { text } = this;
    return starts.filter(
      (start) =>
        text.slice("folded", span.from + start, span.from + start + folded.length) === folded,
    );
  }
}
