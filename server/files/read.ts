/**
 * Reads an input as text, in bounded memory. It runs on worker threads, so it reads synchronously,
 * into the thread's one file buffer.
 */
import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { formatOf } from "../../src/extract/extract";
import type { Switches } from "../../src/model/options";
import { ByteSource } from "../../src/search/byte-source";
import { type Source, StreamSource } from "../../src/search/source";
import { ByteText, fileBuffer } from "../../src/text/byte-text";
import { BinaryContentError, type Bytes, decode, detectEncoding } from "../../src/text/decode";
import { failed, guessed, type Input, irregular, largestFile, type Note, tooLarge } from "./inputs";

const chunkSize = 1 << 20;
const plainEncoding = { name: "utf8", guessed: false };

/** Whoever waits for the reading. */
export interface ReadMonitor {
  /** Called between steps. It throws to cancel the reading. */
  beat(): void;
  addBytesDone(bytes: number): void;
}

/** One text. Only one of its forms may be read. */
export interface Content {
  chunks: Iterable<string>;
  /** If it is UTF-8, and all in the file buffer. */
  utf8?: ByteText;
}

export function sourceOf({ chunks, utf8 }: Content, switches: Switches = {}): Source {
  return utf8?.isPlain ? new ByteSource(utf8, switches.raw) : new StreamSource(chunks, switches);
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
  const { name, content } = input;
  let file: number | undefined;
  try {
    if (typeof content === "string") {
      handleTexts(name, { chunks: [content] }, content.length, handle);
      return undefined;
    }
    if (content) {
      return handleBytes(input, chunksOf(content), content.length, monitor, handle);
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

/** A file that fits the buffer takes one read, and not even a `stat`. */
function handleFile(
  input: Input,
  file: number,
  monitor: ReadMonitor,
  handle: TextHandler,
): Note | undefined {
  const buffer = fileBuffer();
  const length = readSync(file, buffer, 0, buffer.length, 0);
  if (length === buffer.length) {
    const stats = fstatSync(file);
    if (!stats.isFile()) return irregular(input.name);
    if (stats.size > largestFile) return tooLarge(input.name);
    return handleBytes(input, chunksOfFile(file, stats.size, monitor), stats.size, monitor, handle);
  }
  const whole = ByteText.inFileBuffer(length);
  return handleBytes(input, [buffer.subarray(0, length)], length, monitor, handle, whole);
}

function handleBytes(
  { name, encoding: requested }: Input,
  bytes: Bytes,
  size: number,
  monitor: ReadMonitor,
  handle: TextHandler,
  whole?: ByteText,
): Note | undefined {
  const wanted = formatOf(name) ? undefined : requested;
  const encoding = !wanted && whole?.isPlain ? plainEncoding : detectEncoding(bytes, wanted);
  const utf8 = encoding.name === "utf8" ? whole : undefined;
  handleTexts(name, { chunks: decode(counted(bytes, monitor), encoding), utf8 }, size, handle);
  return encoding.guessed ? guessed(name) : undefined;
}

function handleTexts(name: string, content: Content, size: number, handle: TextHandler): void {
  const format = formatOf(name);
  if (!format || size > format.largest) handle(content);
  else for (const { chunks, cell } of format.extract(content.chunks)) handle({ chunks }, cell);
}

function chunksOfFile(file: number, size: number, monitor: ReadMonitor): Bytes {
  return {
    *[Symbol.iterator]() {
      const buffer = fileBuffer();
      for (let position = 0; position < size; position += chunkSize) {
        monitor.beat();
        yield buffer.subarray(0, readSync(file, buffer, 0, chunkSize, position));
      }
    },
  };
}

function chunksOf({ buffer, byteOffset, length }: Uint8Array): Bytes {
  return Array.from({ length: Math.ceil(length / chunkSize) }, (_, index) =>
    Buffer.from(buffer, byteOffset, length).subarray(index * chunkSize, (index + 1) * chunkSize),
  );
}

function* counted(bytes: Bytes, monitor: ReadMonitor): Bytes {
  for (const chunk of bytes) {
    monitor.addBytesDone(chunk.length);
    yield chunk;
  }
}
