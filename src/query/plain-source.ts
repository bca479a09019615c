import { isAscii } from "node:buffer";
import { joining, kindOf } from "../text/characters";
import { grown } from "../text/grown";
import { defaultPageSize, Page } from "../text/page";
import { PagedText } from "../text/paged-text";
import { type Block, type Edges, longestMatch, type Source } from "./source";

/** ASCII with no CR or NUL: bytes that are their own normal form. Most code and most logs are. */
export function isPlain(bytes: Buffer): boolean {
  return isAscii(bytes) && !bytes.includes(0x0d) && !bytes.includes(0);
}

/** Searches plain bytes where they lie. Only the pages that a result shows are ever decoded. */
export class PlainSource implements Source {
  readonly text = new PagedText();
  readonly context = longestMatch;

  constructor(
    private readonly bytes: Buffer,
    pageSize = defaultPageSize,
  ) {
    const length = Math.max(Math.ceil(bytes.length / pageSize), 1);
    const pageAt = (from: number): Page => new Page(bytes.subarray(from, from + pageSize));
    this.text.append(Array.from({ length }, (_, index) => pageAt(index * pageSize)));
  }

  *blocks(size: number): Generator<Block> {
    for (let from = 0; from === 0 || from < this.bytes.length; from += size) {
      const to = Math.min(from + size, this.bytes.length);
      const startsOf = (folded: string, edges: Edges): Int32Array | undefined =>
        folded === "" ? undefined : this.find(folded, edges, from, to);
      yield { from, to, index: { startsOf } };
    }
  }

  /** Horspool's search, ignoring case. */
  private find(folded: string, edges: Edges, from: number, to: number): Int32Array {
    const { bytes } = this;
    const pattern = Buffer.from(folded);
    const last = pattern.length - 1;
    shifts.fill(pattern.length);
    for (let at = 0; at < last; at++) shifts[pattern[at] | 0x20] = last - at;
    const joins = (at: number): boolean =>
      at >= 0 && at < bytes.length && kindOf(bytes[at]) === joining;
    const stop = Math.min(to, bytes.length - last);
    let count = 0;
    for (let start = from; start < stop; start += shifts[bytes[start + last] | 0x20]) {
      let at = last;
      while (at >= 0 && lower[bytes[start + at]] === pattern[at]) at--;
      if (at >= 0) continue;
      if (edges.start && joins(start - 1) && joins(start)) continue;
      if (edges.end && joins(start + last) && joins(start + last + 1)) continue;
      found = grown(found, count + 1);
      found[count++] = start - from;
    }
    return found.subarray(0, count);
  }
}

const lower = Uint8Array.from({ length: 128 }, (_, byte) =>
  String.fromCharCode(byte).toLowerCase().charCodeAt(0),
);
const shifts = new Int32Array(256);
let found = new Int32Array(1024);
