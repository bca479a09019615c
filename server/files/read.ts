/**
 * Reads an input as text, once and in bounded memory.
 *
 *     file, pipe or bytes → ByteStream → Utf8Reader → Content → Source
 *
 * It reads synchronously, and hands each text to a callback while the file is open.
 */
import { closeSync, constants, fstatSync, openSync, type Stats } from "node:fs";
import { formatOf } from "../../src/extract/extract";
import type { Switches } from "../../src/model/options";
import { ByteSource } from "../../src/search/byte-source";
import { type Source, StreamSource } from "../../src/search/source";
import { type ByteStream, ChunkStream, type Readable } from "../../src/text/byte-stream";
import { ByteText, fileBuffer } from "../../src/text/byte-text";
import { BinaryContentError, utf8Of, Utf8Reader } from "../../src/text/decode";
import {
  failed,
  guessed,
  type Input,
  irregular,
  largestFile,
  mixed,
  type Note,
  tooLarge,
} from "./inputs";
import { chunksOfDescriptor, FileStream, type ReadMonitor } from "./read-stream";

/** One text. Only one of its forms may be read, and only once. */
export interface Content {
  chunks: Iterable<string>;
  /** As UTF-8, perhaps with stray bytes. A text that came as strings has none. */
  bytes?: Readable;
  /** If it is plain, and all in the file buffer. */
  utf8?: ByteText;
}

export function sourceOf({ chunks, utf8 }: Content, switches: Switches = {}): Source {
  return utf8?.isPlain ? new ByteSource(utf8, switches.raw) : new StreamSource(chunks, switches);
}

/** Safe to share, as what `wholeUtf8` returns is valid only until its next call. */
let wholeRoom = Buffer.alloc(0);

/** All of a text as UTF-8, valid until the next call. */
export function wholeUtf8({ chunks, bytes = utf8Of(chunks) }: Content): Buffer {
  let length = bytes.read(wholeRoom);
  while (length === wholeRoom.length) {
    const larger = Buffer.allocUnsafeSlow(Math.max(2 * length, 1 << 20));
    wholeRoom.copy(larger);
    wholeRoom = larger;
    length += bytes.read(larger.subarray(length));
  }
  return wholeRoom.subarray(0, length);
}

/** Called once for a file, or once for each text that its format holds. */
type TextHandler = (content: Content, cell?: number) => void;

/** Decodes an input. `beforeReading` sees a file's state once it is open. */
export function readTexts(
  input: Input,
  monitor: ReadMonitor,
  handle: TextHandler,
  beforeReading?: (stats: Stats) => void,
): Note | undefined {
  const { name, content, pipe } = input;
  let file: number | undefined;
  try {
    if (typeof content === "string") {
      handleTexts(name, { chunks: [content] }, content.length, handle);
      return undefined;
    }
    if (content || pipe !== undefined) {
      return handleBytes(input, new ChunkStream(piped(content, pipe, monitor)), 0, handle);
    }
    // Without O_NONBLOCK, opening a FIFO waits for a writer.
    file = openSync(name, constants.O_RDONLY | constants.O_NONBLOCK);
    beforeReading?.(fstatSync(file));
    return handleFile(input, file, monitor, handle);
  } catch (error) {
    if (error instanceof BinaryContentError) return { name, kind: "binary", reason: error.message };
    // A regular expression that runs out of stack, above all.
    if (error instanceof RangeError) {
      return { name, kind: "unreadable", reason: `the search ran out of room (${error.message})` };
    }
    return failed(name, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function* piped(
  start: Uint8Array | undefined,
  pipe: number | undefined,
  monitor: ReadMonitor,
): Generator<Uint8Array> {
  if (start) yield start;
  if (pipe !== undefined) yield* chunksOfDescriptor(pipe, monitor);
}

/** A small file takes no `stat`. */
function handleFile(
  input: Input,
  file: number,
  monitor: ReadMonitor,
  handle: TextHandler,
): Note | undefined {
  const bytes = new FileStream(file, monitor);
  if (bytes.isAllInHead) return handleBytes(input, bytes, bytes.head.length, handle);
  const stats = fstatSync(file);
  if (!stats.isFile()) return irregular(input.name);
  if (stats.size > largestFile) return tooLarge(input.name);
  return handleBytes(input, bytes, stats.size, handle);
}

/** `size` is 0 if it is not known. */
function handleBytes(
  { name, encoding, binaryAsText }: Input,
  stream: ByteStream,
  size: number,
  handle: TextHandler,
): Note | undefined {
  const { head } = stream;
  const isWhole = head.length === size && !encoding;
  const whole = isWhole ? ByteText.inFileBuffer(head.copy(fileBuffer())) : undefined;
  const utf8 = whole?.isPlain ? whole : undefined;
  const options = { encoding: formatOf(name) ? undefined : encoding, binaryAsText };
  const bytes = new Utf8Reader(stream, options);
  handleTexts(name, { chunks: bytes.strings(), bytes, utf8 }, size, handle);
  return bytes.doubt && { guessed, mixed }[bytes.doubt](name);
}

function handleTexts(name: string, content: Content, size: number, handle: TextHandler): void {
  const format = formatOf(name);
  if (!format || size > format.largest) handle(content);
  else for (const { chunks, cell } of format.extract(content.chunks)) handle({ chunks }, cell);
}
