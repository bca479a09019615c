import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { isPlain, PlainSource } from "../../../src/query/plain-source";
import { type Source, StreamSource } from "../../../src/query/source";
import { BinaryContentError, type Bytes, decode, detectEncoding } from "../../../src/text/decode";
import { isNotebookName, notebookCells } from "../../../src/text/notebook";
import { failed, guessed, type Input, largestFile, type Note, tooLarge } from "../inputs";
import type { Monitor } from "../monitor";

const chunkSize = 1 << 20;
/** A file that fits is read once. Memory that no file has reached costs nothing. */
const fileBuffer = Buffer.allocUnsafeSlow(8 << 20);

/** A notebook is parsed whole. A larger one is searched as the JSON it is, in bounded memory. */
const largestNotebook = 128 << 20;

/** Bytes for which `isPlain` holds, valid until the next file is read; or else decoded chunks. */
export type Content = Buffer | Iterable<string>;

export function sourceOf(content: Content): Source {
  return Buffer.isBuffer(content) ? new PlainSource(content) : new StreamSource(content);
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
    const stats = fstatSync(file);
    if (!stats.isFile()) return { name, kind: "unreadable", reason: "it is not a regular file" };
    if (stats.size > largestFile) return tooLarge(name);
    beforeReading?.(stats);
    if (stats.size >= fileBuffer.length) {
      return handleBytes(
        input,
        chunksOfFile(file, stats.size, monitor),
        stats.size,
        monitor,
        handle,
      );
    }
    // The files of /proc claim to be empty, so the size is not trusted to say where this one ends.
    const bytes = fileBuffer.subarray(0, readSync(file, fileBuffer, 0, fileBuffer.length, 0));
    if (input.encoding || isNotebookName(name) || !isPlain(bytes)) {
      return handleBytes(input, chunksOf(bytes), bytes.length, monitor, handle);
    }
    monitor.addBytesDone(bytes.length);
    handle(bytes);
    return undefined;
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
      for (let position = 0; position < size; position += chunkSize) {
        monitor.beat();
        yield fileBuffer.subarray(0, readSync(file, fileBuffer, 0, chunkSize, position));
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
