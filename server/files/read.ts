import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { ByteSource } from "../../src/search/byte-source";
import { type Source, StreamSource } from "../../src/search/source";
import { BinaryContentError, type Bytes, decode, detectEncoding } from "../../src/text/decode";
import { isNotebookName, notebookCells } from "../../src/extract/notebook";
import { ByteText, fileBuffer } from "../../src/text/byte-text";
import { failed, guessed, type Input, irregular, largestFile, type Note, tooLarge } from "./inputs";
import type { Monitor } from "../workers/monitor";

const chunkSize = 1 << 20;
const plainEncoding = { name: "utf8", guessed: false };

/** A notebook is parsed whole. A larger one is searched as the JSON it is, in bounded memory. */
const largestNotebook = 128 << 20;

/** One text. Only one of its forms may be read. */
export interface Content {
  chunks: Iterable<string>;
  /** If it is UTF-8, and all in the file buffer. */
  utf8?: ByteText;
}

export function sourceOf({ chunks, utf8 }: Content): Source {
  return (utf8 && ByteSource.of(utf8)) ?? new StreamSource(chunks);
}

/** Called once for a file, or once for each cell of a notebook. */
type TextHandler = (content: Content, cell?: number) => void;

/** Decodes an input. `beforeReading` sees a file's state once it is open. */
export function readTexts(
  input: Input,
  monitor: Monitor,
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
  monitor: Monitor,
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
  monitor: Monitor,
  handle: TextHandler,
  whole?: ByteText,
): Note | undefined {
  // Jupyter fixes the encoding, whatever the user's other files have.
  const wanted = isNotebookName(name) ? undefined : requested;
  const encoding = !wanted && whole?.isPlain ? plainEncoding : detectEncoding(bytes, wanted);
  const utf8 = encoding.name === "utf8" ? whole : undefined;
  handleTexts(name, { chunks: decode(counted(bytes, monitor), encoding), utf8 }, size, handle);
  return encoding.guessed ? guessed(name) : undefined;
}

function handleTexts(name: string, content: Content, size: number, handle: TextHandler): void {
  if (!isNotebookName(name) || size > largestNotebook) {
    handle(content);
    return;
  }
  const json = [...content.chunks].join("");
  const cells = notebookCells(json);
  if (cells) cells.forEach((source, cell) => handle({ chunks: [source] }, cell));
  else handle({ chunks: [json] });
}

function chunksOfFile(file: number, size: number, monitor: Monitor): Bytes {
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

function* counted(bytes: Bytes, monitor: Monitor): Bytes {
  for (const chunk of bytes) {
    monitor.addBytesDone(chunk.length);
    yield chunk;
  }
}
