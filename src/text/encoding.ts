/**
 * What a stream of bytes is: text or binary, and in which encoding.
 *
 * Few files name their encoding, so the signs are tried from the surest to the least sure: a
 * byte-order mark, the user's setting, UTF-16's zero bytes, and how well UTF-8 fits. A pipe cannot
 * be read twice, so no test looks further ahead than `lookAhead`, in a file either.
 */
import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { type ByteStream, firstBytes, headSize, isAllNul } from "./byte-stream";

export const lookAhead = 32 << 20;

const byteOrderMarks = [
  { name: "utf8", bytes: [0xef, 0xbb, 0xbf] },
  { name: "utf32le", bytes: [0xff, 0xfe, 0, 0] },
  { name: "utf32be", bytes: [0, 0, 0xfe, 0xff] },
  { name: "utf16le", bytes: [0xff, 0xfe] },
  { name: "utf16be", bytes: [0xfe, 0xff] },
];

export function markedEncoding(head: Buffer): string | undefined {
  return byteOrderMarks.find(({ bytes }) => bytes.every((byte, at) => head[at] === byte))?.name;
}

/** Control characters other than white space and escape. */
const unprintable = /[^\P{Cc}\s\u001b]/u; // eslint-disable-line no-control-regex

/** Which UTF-16 a text with no mark is in, if any. */
export function unmarkedUtf16(head: Buffer): string | undefined {
  const sample = head.subarray(0, 4096);
  if (!sample.includes(0)) return undefined;
  // Almost any bytes decode, to ideographs. So a reading must be mostly Latin; or else have white
  // space, and not look like eight-bit text with a stray NUL.
  const isEightBit = isUtf8(sample) && !unprintable.test(sample.toString().replaceAll("\0", ""));
  const readings = ["utf16le", "utf16be"].map((name) => {
    const text = iconv.decode(sample, name);
    const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
    // The sample may end in half a surrogate pair.
    const isText = !unprintable.test(text) && text.replace(/[\ud800-\udbff]$/, "").isWellFormed();
    return { name, isText, latin: count(/[\0-\xff]/g), spaces: count(/[ \n]/g) };
  });
  return readings
    .filter(({ isText, latin, spaces }) => {
      const isLatin = latin > sample.length / 4;
      return isText && (isLatin ? !startsWithAsciiLine(sample) : spaces > 0 && !isEightBit);
    })
    .sort((a, b) => b.spaces - a.spaces || b.latin - a.latin)
    .at(0)?.name;
}

/** PowerShell's `>>` appends UTF-16 to any file. Read as UTF-16, the first lines would be lost. */
function startsWithAsciiLine(sample: Buffer): boolean {
  const beforeNul = sample.toString("latin1", 0, sample.indexOf(0));
  return /^[\t\n\r -~]{3,}\n/.test(beforeNul);
}

/**
 * Whether eight-bit text holds NUL and does not begin as a log would. Logs get NULs from crashes
 * and rotation, and are text all the same.
 */
export function isBinary(bytes: ByteStream): boolean {
  const { head } = bytes;
  const hasNul = head.includes(0);
  if (!hasNul && head.length < headSize) return false;
  if (beginsAsLines(bytes.ahead())) return false;
  if (hasNul) return true;
  for (const chunk of firstBytes(bytes.ahead(), lookAhead)) if (chunk.includes(0)) return true;
  return false;
}

/** NULs aside, the first 8 KB hold a line end, and no control byte but tab, LF, FF, CR and ESC. */
function beginsAsLines(chunks: Iterable<Buffer>): boolean {
  let left = 8192;
  let hasLineEnd = false;
  for (const chunk of chunks) {
    if (isAllNul(chunk)) continue;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte === 0) continue;
      if (byte === 0x0a || byte === 0x0d) hasLineEnd = true;
      else if (byte < 0x20 && byte !== 0x09 && byte !== 0x0c && byte !== 0x1b) return false;
      if (--left === 0) return hasLineEnd;
    }
  }
  return hasLineEnd;
}

/** Counts how well bytes fit UTF-8. They may come in chunks that are cut anywhere. */
export class Utf8Census {
  /** Valid sequences of several bytes. */
  sequences = 0;
  /** Bytes that are in no valid sequence. */
  strays = 0;
  // Of the sequence under way: its bytes so far, those still due, and the next one's range.
  private held = 0;
  private due = 0;
  private lowest = 0;
  private highest = 0;

  /** Counts everything, byte by byte. */
  add(chunk: Buffer, from = 0, to = chunk.length): void {
    for (let at = from; at < to; at++) {
      const byte = chunk[at];
      if (this.due > 0 && byte >= this.lowest && byte <= this.highest) {
        this.lowest = 0x80;
        this.highest = 0xbf;
        this.held++;
        if (--this.due === 0) this.sequences++;
        continue;
      }
      if (this.due > 0) this.end();
      if (byte < 0x80) continue;
      this.due = byte < 0xc2 || byte > 0xf4 ? 0 : byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
      if (this.due === 0) this.strays++;
      this.held = 1;
      this.lowest = byte === 0xe0 ? 0xa0 : byte === 0xf0 ? 0x90 : 0x80;
      this.highest = byte === 0xed ? 0x9f : byte === 0xf4 ? 0x8f : 0xbf;
    }
  }

  /** Many times faster than `add`, and tells only whether there are any strays. */
  check(chunk: Buffer): void {
    // The sequences at the two ends may be cut, so only they are counted.
    let from = 0;
    while (from < chunk.length && this.due > 0) this.add(chunk, from, ++from);
    let to = chunk.length;
    while (to > from && to > chunk.length - 3 && (chunk[to - 1] & 0xc0) === 0x80) to--;
    to = to > from && chunk[to - 1] >= 0xc0 ? to - 1 : chunk.length;
    if (!isUtf8(chunk.subarray(from, to))) this.strays++;
    this.add(chunk, to);
  }

  /** A sequence that is still unfinished is strays. */
  end(): void {
    if (this.due > 0) this.strays += this.held;
    this.due = 0;
  }
}

/** Whether strays do not outnumber valid sequences in the first `lookAhead` bytes. */
export function fitsUtf8(chunks: () => Iterable<Buffer>): boolean {
  const take = (method: "check" | "add"): Utf8Census => {
    const census = new Utf8Census();
    let length = 0;
    for (const chunk of firstBytes(chunks(), lookAhead)) {
      census[method](chunk);
      length += chunk.length;
    }
    if (length < lookAhead) census.end();
    return census;
  };
  if (take("check").strays === 0) return true;
  const { sequences, strays } = take("add");
  return strays <= sequences;
}
