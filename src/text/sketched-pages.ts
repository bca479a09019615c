/**
 * A stream of UTF-8 as pages that are measured and searched by their sketches, and decoded only if
 * somebody reads them.
 *
 * The bytes are read into *chunks*. Each has a slot in the sketcher's memory, with room for its bytes
 * and for its sketch, and gives the slot up once the search has left it behind.
 */
import type { Offset, Span } from "../model/coordinates";
import type { Unit } from "../model/results";
import type { Readable } from "./byte-stream";
import type { Edges } from "./characters";
import { cutReach, nextSafeCut } from "./fold";
import { DecodedPage, lengthOfLastLine, type LineLength, type Page } from "./page";
import { type Address, longestSearched, type Sketcher, textsAt, textsRoom } from "./sketch";

/** Small enough to stay in the processor's cache while it is sketched and counted. */
export const chunkBytes = 256 << 10;
/** Room after a chunk for as much of the next as the longest term can reach into. */
const overhang = 16 << 10;
/** A normal form has at most one and a half units for each byte. */
const slotBytes = 2.5 * chunkBytes + 2 * overhang;
const slotCount = Math.floor(textsRoom / slotBytes);

const [lineFeed, carriageReturn, escape] = [0x0a, 0x0d, 0x1b];

interface Chunk extends Span {
  slot: number;
  sketchAt: Address;
  /** The last byte of the sketch before it. */
  preceding: number;
  pages: SketchedPage[];
}

export class SketchedStream {
  /** No page that ends by this offset is in use any more, unless it has been decoded. */
  passed: Offset = 0;
  private readonly chunks: Chunk[] = [];
  private readonly freeSlots: number[] = [];
  private slotsUsed = 0;
  private length: Offset = 0;
  private lastByte = 0;

  constructor(
    private readonly sketcher: Sketcher,
    private readonly bytes: Readable,
    private readonly raw: boolean,
    private readonly sizes: { page: number; chunk: number },
  ) {}

  /** There is always at least one. */
  *pages(): Generator<Page> {
    const { memory } = this.sketcher;
    let carried = Buffer.alloc(0);
    for (let isLast = false; !isLast;) {
      const slot = this.takeSlot();
      const from = textsAt + slot * slotBytes + 64;
      const start = from + carried.copy(memory, from);
      const room = Math.min(this.sizes.chunk, from + chunkBytes - start);
      const to = start + this.bytes.read(memory.subarray(start, start + room));
      isLast = to < start + room;
      const { pages, end } = this.addChunk(slot, { from, to }, isLast);
      if (!isLast) carried = Buffer.from(memory.subarray(end, to));
      yield* pages;
    }
    if (this.length === 0) yield new DecodedPage("", this.raw);
  }

  /** Whether the sketch of a span, and of what a match may reach after it, is all ASCII. */
  isAscii({ from, to }: Span): boolean {
    const chunks = this.chunksIn({ from: Math.max(from - 1, 0), to: to + overhang });
    return chunks?.every((one) => this.sketcher.isPlain(one.sketchAt, endOfSketch(one))) ?? false;
  }

  /** As `Sketcher.find`, counted from the span's start. Undefined if the sketches are gone. */
  find(folded: string, edges: Edges, span: Span): Int32Array | undefined {
    const { length } = folded;
    const chunks = this.chunksIn(span);
    if (!chunks || length >= overhang / 2 || span.to - span.from > longestSearched)
      return undefined;
    const stop = Math.min(span.to, this.length - length + 1);
    const stretches = chunks.map((chunk) => {
      this.surround(chunk, length);
      const origin = chunk.sketchAt + span.from - chunk.from;
      const to = chunk.sketchAt + Math.min(stop, chunk.to) - chunk.from;
      return { from: Math.max(origin, chunk.sketchAt), to, origin };
    });
    return this.sketcher.find(folded, edges, stretches);
  }

  private chunksIn({ from, to }: Span): Chunk[] | undefined {
    if (from < (this.chunks.at(0)?.from ?? 0)) return undefined;
    return this.chunks.filter((chunk) => chunk.from < to && from < chunk.to);
  }

  /** Copies in the neighbours' sketches, so that a match across a seam is found like any other. */
  private surround(chunk: Chunk, length: number): void {
    const { memory } = this.sketcher;
    memory[chunk.sketchAt - 1] = chunk.preceding;
    let end = endOfSketch(chunk);
    for (const next of this.chunks) {
      const count = Math.min(chunk.to + length, next.to) - next.from;
      if (next.from < chunk.to || count <= 0) continue;
      memory.copyWithin(end, next.sketchAt, next.sketchAt + count);
      end += count;
    }
    memory[end] = 0;
  }

  private takeSlot(): number {
    const { chunks, freeSlots } = this;
    while (chunks.length > 0 && chunks[0].to <= this.passed)
      freeSlots.push(chunks.splice(0, 1)[0].slot);
    if (freeSlots.length > 0 || this.slotsUsed < slotCount)
      return freeSlots.pop() ?? this.slotsUsed++;
    // So much of the text is invisible that the search has not moved on.
    const [oldest] = chunks.splice(0, 1);
    for (const page of oldest.pages) page.detach();
    return oldest.slot;
  }

  /** Makes pages of the bytes up to `end`. What follows that may go on in the next chunk. */
  private addChunk(
    slot: number,
    bytes: Span<Address>,
    isLast: boolean,
  ): { pages: Page[]; end: Address } {
    const { sketcher, sizes, length } = this;
    const isPlain = sketcher.isPlain(bytes.from, bytes.to);
    const sketchAt = isPlain ? bytes.from : bytes.from + chunkBytes + overhang;
    const chunk: Chunk = {
      from: length,
      to: length,
      slot,
      sketchAt,
      preceding: this.lastByte,
      pages: [],
    };
    const pages: Page[] = [];
    let from = bytes.from;
    while (from < bytes.to) {
      const cut = isPlain ? from + sizes.page : this.cutAfter(from, bytes.to);
      // A mark may follow the last byte, so even plain bytes leave that for the next chunk.
      const to = cut < bytes.to ? cut : isLast ? bytes.to : isPlain ? bytes.to - 1 : from;
      if (to === from) break;
      const page = this.pageOf({ from, to }, endOfSketch(chunk), isPlain);
      if (page instanceof SketchedPage) chunk.pages.push(page);
      // A long text gets counted anyway, and now the page is in the processor's cache.
      if (this.passed > 0) page.tally();
      pages.push(page);
      chunk.to += page.length;
      from = to;
    }
    this.length = chunk.to;
    if (chunk.to === chunk.from) this.freeSlots.push(slot);
    else this.lastByte = sketcher.memory[endOfSketch(this.chunks[this.chunks.push(chunk) - 1]) - 1];
    return { pages, end: from };
  }

  private pageOf(bytes: Span<Address>, sketchAt: Address, isPlain: boolean): Page {
    const { sketcher, raw } = this;
    const { from, to } = bytes;
    if (isPlain) return new SketchedPage(sketcher, bytes, { from, to }, true);
    const length = raw ? undefined : sketcher.sketchBytes(from, to, sketchAt);
    if (length)
      return new SketchedPage(sketcher, bytes, { from: sketchAt, to: sketchAt + length }, false);
    const page = new DecodedPage(sketcher.memory.toString("utf8", from, to), raw);
    sketcher.sketchString(page.straight, sketchAt);
    return page;
  }

  /** Where a page that starts at `start` may end, as `nextSafeCut` has it; or `end` if unknown. */
  private cutAfter(start: Address, end: Address): Address {
    const { sketcher, sizes } = this;
    const { memory } = sketcher;
    let at = start + sizes.page;
    const lineStart = sketcher.nextLine(at, Math.min(at + (sizes.page >> 2), end));
    if (lineStart !== undefined) return lineStart;
    for (const stop = at + 3; at < stop && memory[at] >> 6 === 2;) at++;
    if (at >= end) return end;
    const recent = Math.max(at - cutReach, start);
    if (memory[at] >= 0x20 && memory[at] < 0x80 && !memory.subarray(recent, at).includes(escape))
      return at;
    const before = memory.toString("utf8", recent, at);
    for (let size = 1024; ; size *= 4) {
      const text = before + memory.toString("utf8", at, Math.min(at + size, end));
      // Only valid characters are passed over, so their bytes can be counted from the string.
      const cut =
        at + Buffer.byteLength(text.slice(before.length, nextSafeCut(text, before.length)));
      if (cut + 4 < Math.min(at + size, end)) return cut;
      if (at + size >= end) return end;
    }
  }
}

function endOfSketch({ sketchAt, from, to }: Chunk): Address {
  return sketchAt + to - from;
}

class SketchedPage implements Page {
  readonly length: number;
  readonly startsInRun: boolean;
  readonly endsInRun: boolean;
  readonly hasMarks = false;
  private totals?: ReturnType<Sketcher["tally"]>;
  private pairs?: number;
  private decodedForm?: DecodedPage;
  /** Its slot has gone to another chunk. */
  private isDetached = false;

  constructor(
    private readonly sketcher: Sketcher,
    private readonly bytes: Span<Address>,
    private readonly sketch: Span<Address>,
    private readonly isPlain: boolean,
  ) {
    this.length = sketch.to - sketch.from;
    this.startsInRun = sketcher.joins(sketch.from);
    this.endsInRun = sketcher.joins(sketch.to - 1);
    if (isPlain) this.pairs = 0;
  }

  get decoded(): DecodedPage {
    const { sketcher, bytes, isPlain } = this;
    return (this.decodedForm ??= isPlain
      ? DecodedPage.ofPlain(sketcher.memory.toString("latin1", bytes.from, bytes.to))
      : new DecodedPage(sketcher.memory.toString("utf8", bytes.from, bytes.to), false));
  }

  get lineEnds(): number {
    return this.count("lines", 0, this.length);
  }

  get lastLine(): LineLength {
    if (this.isDetached) return this.decoded.lastLine;
    const { memory } = this.sketcher;
    const { from, to } = this.bytes;
    let start = to;
    while (start > from && memory[start - 1] !== lineFeed && memory[start - 1] !== carriageReturn)
      start--;
    return lengthOfLastLine(memory.toString("utf8", start, to));
  }

  count(unit: Unit, from: Offset, to: Offset): number {
    if (this.isDetached) return this.decoded.count(unit, from, to);
    const { sketcher, sketch } = this;
    const [start, end] = [sketch.from + from, sketch.from + to];
    const isWhole = to - from === this.length;
    if (unit === "characters") {
      this.pairs ??= sketcher.countPairs(sketch.from, sketch.to);
      return (
        to - from - (isWhole || this.pairs === 0 ? this.pairs : sketcher.countPairs(start, end))
      );
    }
    if (isWhole) return (this.totals ??= sketcher.tally(start, end))[unit];
    return unit === "lines" ? sketcher.countLineEnds(start, end) : sketcher.tally(start, end).words;
  }

  isInsideWord(offset: Offset): boolean {
    if (this.isDetached) return this.decoded.isInsideWord(offset);
    return offset < this.length && this.sketcher.isInsideWord(this.sketch.from + offset);
  }

  tally(): void {
    this.count("characters", 0, this.length);
    this.count("words", 0, this.length);
  }

  detach(): void {
    this.decodedForm = this.decoded;
    this.isDetached = true;
  }
}
