/**
 * From bytes in any encoding to text, in one pass.
 *
 * The text comes out as UTF-8, which is what a search reads fastest, and what most files are
 * already: their bytes go straight into the caller's buffer. Since ASCII reads the same in UTF-8 and
 * in Windows-1252, the choice between the two waits for the first byte beyond it.
 */
import { isAscii } from "node:buffer";
import { StringDecoder } from "node:string_decoder";
import iconv from "iconv-lite";
import { type ByteStream, chunksOf, ChunkStream, type Readable } from "./byte-stream";
import { fitsUtf8, isBinary, markedEncoding, unmarkedUtf16, Utf8Census } from "./encoding";

export class BinaryContentError extends Error {
  constructor() {
    super("it is binary (it holds NUL)");
  }
}

/** Knows the names that VS Code's `files.encoding` and ripgrep's `--encoding` take. */
export function isKnownEncoding(name: string): boolean {
  return iconv.encodingExists(name);
}

export interface DecodeOptions {
  /** Holds unless there is a byte-order mark. */
  encoding?: string;
  /** Nothing is refused as binary. */
  binaryAsText?: boolean;
}

/** A stream's text as UTF-8 with no byte-order mark. Stray bytes are passed on as they are. */
export class Utf8Reader implements Readable {
  /** About what has been read: it was taken for Windows-1252, or it is UTF-8 with stray bytes. */
  doubt?: "guessed" | "mixed";
  /** Nothing names the encoding, and all has been ASCII so far. */
  private isUndecided = false;
  /** Looks out for stray bytes, until it has met one. */
  private census?: Utf8Census;

  /** Throws `BinaryContentError`. */
  constructor(
    private bytes: ByteStream,
    { encoding: requested, binaryAsText }: DecodeOptions = {},
  ) {
    const { head } = bytes;
    const marked = markedEncoding(head);
    const encoding = marked ?? requested ?? unmarkedUtf16(head);
    if (encoding && !/^utf-?8(bom)?$/i.test(encoding)) {
      this.bytes = transcoded(chunksOf(bytes), encoding);
    } else {
      this.isUndecided = !encoding;
      if (marked) this.census = new Utf8Census();
    }
    if (!binaryAsText && isBinary(this.bytes)) throw new BinaryContentError();
    if (marked === "utf8") bytes.read(Buffer.alloc(3));
  }

  read(into: Buffer): number {
    const length = this.bytes.read(into);
    if (this.isUndecided && !isAscii(into.subarray(0, length))) return this.decide(into, length);
    if (this.census) this.lookForStrays(this.census, into, length);
    return length;
  }

  /** The text as strings, in which a stray byte is U+FFFD. */
  *strings(): Generator<string> {
    const decoder = new StringDecoder();
    for (const chunk of chunksOf(this)) yield decoder.write(chunk);
    const rest = decoder.end();
    if (rest) yield rest;
  }

  /** Settles the encoding, now that the first `length` bytes of `into` are not all ASCII. */
  private decide(into: Buffer, length: number): number {
    const { bytes } = this;
    this.isUndecided = false;
    const ascii = countLeadingAscii(into);
    const beyond = into.subarray(ascii, length);
    if (fitsUtf8(() => startingWith(beyond, bytes.ahead()))) {
      this.lookForStrays((this.census = new Utf8Census()), into, length);
      return length;
    }
    this.doubt = "guessed";
    this.bytes = transcoded(startingWith(beyond, chunksOf(bytes)), "windows1252");
    return ascii + this.bytes.read(into.subarray(ascii));
  }

  private lookForStrays(census: Utf8Census, into: Buffer, length: number): void {
    census.check(into.subarray(0, length));
    if (length < into.length) census.end();
    if (census.strays === 0) return;
    this.doubt = "mixed";
    this.census = undefined;
  }
}

/** The bytes must hold one that is not ASCII. */
function countLeadingAscii(bytes: Buffer): number {
  const step = 1024;
  let count = 0;
  while (isAscii(bytes.subarray(count, count + step))) count += step;
  while (bytes[count] < 0x80) count++;
  return count;
}

function* startingWith(first: Buffer, rest: Iterable<Buffer>): Generator<Buffer> {
  yield first;
  yield* rest;
}

function transcoded(chunks: Iterable<Buffer>, encoding: string): ByteStream {
  function* strings(): Generator<string> {
    const decoder = iconv.getDecoder(encoding);
    for (const chunk of chunks) yield decoder.write(chunk);
    yield decoder.end() ?? "";
  }
  return utf8Of(strings());
}

/** Strings that may be cut anywhere, even inside a surrogate pair, as UTF-8. */
export function utf8Of(strings: Iterable<string>): ByteStream {
  function* chunks(): Generator<Buffer> {
    let half = "";
    for (const string of strings) {
      const text = half + string;
      half = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.slice(-1) : "";
      yield Buffer.from(half ? text.slice(0, -1) : text);
    }
    yield Buffer.from(half);
  }
  return new ChunkStream(chunks());
}
