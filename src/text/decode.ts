/**
 * From bytes to text: which encoding a file has, and its decoding chunk by chunk.
 *
 * Few files name their encoding, so `detectEncoding` goes from the surest sign to the least sure.
 */
import { isAscii, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";

/** A file's content in chunks. It is read more than once, and a chunk is valid until the next. */
export type Bytes = Iterable<Buffer>;

export interface Encoding {
  name: string;
  /** Nothing marked or asked for this encoding: it is what is left when UTF-8 does not fit. */
  guessed: boolean;
}

export class BinaryContentError extends Error {
  constructor() {
    super("it is binary (it holds NUL)");
  }
}

const byteOrderMarks = [
  { name: "utf8", hex: "efbbbf" },
  { name: "utf32le", hex: "fffe0000" },
  { name: "utf32be", hex: "0000feff" },
  { name: "utf16le", hex: "fffe" },
  { name: "utf16be", hex: "feff" },
];

/** Knows the names that VS Code's `files.encoding` and ripgrep's `--encoding` take. */
export function isKnownEncoding(name: string): boolean {
  return iconv.encodingExists(name);
}

/**
 * A mark decides; then `requested`; then UTF-16's zero bytes; then UTF-8, if it mostly fits.
 * Reads everything, and throws `BinaryContentError` if the text holds NUL.
 */
export function detectEncoding(bytes: Bytes, requested: string | undefined): Encoding {
  const [head = Buffer.alloc(0)] = bytes;
  const start = head.toString("hex", 0, 4);
  const name =
    byteOrderMarks.find(({ hex }) => start.startsWith(hex))?.name ??
    requested ??
    unmarkedUtf16(head.subarray(0, 4096));
  if (!name) {
    const guessed = !isWhollyUtf8(bytes) && !isMostlyUtf8(bytes);
    return { name: guessed ? "windows1252" : "utf8", guessed };
  }
  const encoding = { name, guessed: false };
  for (const text of decode(bytes, encoding)) {
    if (text.includes("\0")) throw new BinaryContentError();
  }
  return encoding;
}

/** Drops the byte-order mark. */
export function* decode(bytes: Bytes, encoding: Encoding): Generator<string> {
  const decoder = iconv.getDecoder(encoding.name);
  for (const chunk of bytes) yield decoder.write(chunk);
  const rest = decoder.end();
  if (rest) yield rest;
}

/** Control characters other than white space and escape. */
const unprintable = /[^\P{Cc}\s\u001b]/u; // eslint-disable-line no-control-regex

function unmarkedUtf16(sample: Buffer): string | undefined {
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
    .filter(
      ({ isText, latin, spaces }) =>
        isText && (latin > sample.length / 4 || (spaces > 0 && !isEightBit)),
    )
    .sort((a, b) => b.spaces - a.spaces || b.latin - a.latin)
    .at(0)?.name;
}

/** The quick way out for most files. False also if a chunk ends inside a character. */
function isWhollyUtf8(bytes: Bytes): boolean {
  for (const chunk of bytes) if (chunk.includes(0) || !isUtf8(chunk)) return false;
  return true;
}

/** True unless invalid bytes outnumber valid multi-byte sequences. Refuses NUL on the way. */
function isMostlyUtf8(bytes: Bytes): boolean {
  let balance = 0;
  // Of the sequence under way: its bytes so far, those still due, and the next one's range.
  let held = 0;
  let due = 0;
  let lowest = 0;
  let highest = 0;
  for (const chunk of bytes) {
    if (chunk.includes(0)) throw new BinaryContentError();
    if (due === 0 && isAscii(chunk)) continue;
    for (let index = 0; index < chunk.length; index++) {
      const byte = chunk[index];
      if (due > 0 && byte >= lowest && byte <= highest) {
        lowest = 0x80;
        highest = 0xbf;
        held++;
        if (--due === 0) balance++;
        continue;
      }
      if (due > 0) balance -= held;
      due = byte < 0xc2 || byte > 0xf4 ? 0 : byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
      if (byte < 0x80) continue;
      if (due === 0) balance--;
      held = 1;
      lowest = byte === 0xe0 ? 0xa0 : byte === 0xf0 ? 0x90 : 0x80;
      highest = byte === 0xed ? 0x9f : byte === 0xf4 ? 0x8f : 0xbf;
    }
  }
  return balance >= (due > 0 ? held : 0);
}
