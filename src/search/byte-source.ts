/** The source for a UTF-8 file that is all in the file buffer: most files of a workspace. */
import { type ByteText, standIns } from "../text/byte-text";
import { type Edges, isLowSurrogate, joinsAt } from "../text/characters";
import { defaultPageSize, Page } from "../text/page";
import { PagedText } from "../text/paged-text";
import { type Block, longestMatch, type Source } from "./source";

const beyondAscii = /[^\0-\x7f]/;

/**
 * Searches UTF-8 where it lies. Plain pages are not decoded unless a result shows them. Each other
 * page is overwritten with one byte for each unit of its folded form, so that offsets agree.
 */
export class ByteSource implements Source {
  readonly context = longestMatch;

  private constructor(
    readonly text: PagedText,
    private readonly bytes: ByteText,
    private readonly hasStandIns: boolean,
  ) {}

  /** Undefined, with the bytes untouched, if decoding them all is the better way. */
  static of(utf8: ByteText, pageSize = defaultPageSize): ByteSource | undefined {
    const parts = cut(utf8, pageSize);
    if (utf8.isPlain) {
      const text = new PagedText().append(parts.map((part) => new Page(part)));
      return new ByteSource(text, utf8, false);
    }
    const oddBytes = parts.reduce((sum, part) => sum + (part.isPlain ? 0 : part.length), 0);
    if (2 * oddBytes > utf8.length) return undefined;
    const decoded = parts.map((part, index) => {
      if (part.isPlain) return undefined;
      return new Page(index === 0 ? String(part).replace(/^\ufeff/, "") : String(part));
    });
    // NFC makes a few characters longer than their bytes.
    if (decoded.some((page, index) => page && page.length > parts[index].length)) return undefined;

    const text = new PagedText();
    for (const [index, part] of parts.entries()) {
      const page = decoded[index];
      const place = utf8.slice(text.length, text.length + (page ?? part).length);
      if (page) writeStandIns(page.folded, place.bytes);
      else part.bytes.copy(place.bytes);
      text.append([page ?? new Page(place)]);
    }
    return new ByteSource(text, utf8.slice(0, text.length), true);
  }

  *blocks(size: number): Generator<Block> {
    let from = 0;
    do {
      const to = this.text.nextCut(from + size);
      yield this.block(from, to);
      from = to;
    } while (from < this.text.length);
  }

  private block(from: number, to: number): Block {
    const startsOf = (folded: string, edges: Edges): Int32Array | undefined =>
      folded === "" || (this.hasStandIns && beyondAscii.test(folded))
        ? undefined
        : this.bytes.find(folded, edges, from, to);
    return { from, to, index: { startsOf } };
  }
}

/** At least one part. A cut before ASCII splits nothing, unless it is a CRLF. */
function cut(utf8: ByteText, size: number): ByteText[] {
  const splitsAt = (at: number): boolean =>
    utf8.at(at) > 0x7f || (utf8.at(at) === 0x0a && utf8.at(at - 1) === 0x0d);
  const parts: ByteText[] = [];
  for (let from = 0, to = -1; to < utf8.length; from = to) {
    to = Math.min(from + size, utf8.length);
    while (to < utf8.length && splitsAt(to)) to++;
    parts.push(utf8.slice(from, to));
  }
  return parts;
}

function writeStandIns(folded: string, bytes: Buffer): void {
  for (let at = 0; at < folded.length; at++) {
    const unit = folded.charCodeAt(at);
    if (unit <= 0x7f) bytes[at] = unit;
    else if (isLowSurrogate(unit)) bytes[at] = bytes[at - 1];
    else bytes[at] = joinsAt(folded, at) ? standIns.joining : standIns.other;
  }
}
