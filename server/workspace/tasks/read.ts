import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { PlainSource } from "../../../src/query/plain-source";
import { type Source, StreamSource } from "../../../src/query/source";
import { BinaryContentError, type Bytes, decode, detectEncoding } from "../../../src/text/decode";
import { isNotebookName, notebookCells } from "../../../src/text/notebook";
import { fileBuffer, PlainBytes } from "../../../src/text/plain-bytes";
import {
  failed,
  guessed,
  type Input,
  irregular,
  largestFile,
  type Note,
  tooLarge,
} from "../inputs";
import type { Monitor } from "../monitor";

const chunkSize = 1 << 20;

/** A notebook is parsed whole. A larger one is searched as the JSON it is, in bounded memory. */
const largestNotebook = 128 << 20;

/** Plain bytes, or else decoded chunks. */
export type Content = PlainBytes | Iterable<string>;

export function sourceOf(content: Content): Source {
  return content instanceof PlainBytes ? new PlainSource(content) : new StreamSource(content);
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
      handleTexts(name, [content], content.length, handle);
      return undefined;
    }
    if (content) return handleBytes(input, chunksOf(content), content.length, monitor, handle);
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
  const plain = !input.encoding && !isNotebookName(input.name) && PlainBytes.inFileBuffer(length);
  if (!plain)
    return handleBytes(input, chunksOf(buffer.subarray(0, length)), length, monitor, handle);
  monitor.addBytesDone(length);
  handle(plain);
  return undefined;
}

function handleBytes(
  { name, encoding: requested }: Input,
  bytes: Bytes,
  size: number,
  monitor: Monitor,
  handle: TextHandler,
): Note | undefined {
  // Jupyter fixes the encoding, whatever the user's other files have.
  const encoding = detectEncoding(bytes, isNotebookName(name) ? undefined : requested);
  handleTexts(name, decode(counted(bytes, monitor), encoding), size, handle);
  return encoding.guessed ? guessed(name) : undefined;
}

function handleTexts(
  name: string,
  chunks: Iterable<string>,
  size: number,
  handle: TextHandler,
): void {
  const json = isNotebookName(name) && size <= largestNotebook && [...chunks].join("");
  const cells = json && notebookCells(json);
  if (cells) cells.forEach((source, cell) => handle([source], cell));
  else handle(json === false ? chunks : [json]);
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
