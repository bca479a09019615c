import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { BinaryContentError, type Bytes, decode, detectEncoding } from "../../../src/text/decode";
import { isNotebookName, notebookCells } from "../../../src/text/notebook";
import { failed, guessed, type Input, largestFile, type Note, tooLarge } from "../inputs";
import type { Monitor } from "../monitor";

const chunkSize = 1 << 20;
const chunkBuffer = Buffer.allocUnsafeSlow(chunkSize);

/** A notebook is parsed whole. A larger one is searched as the JSON it is, in bounded memory. */
const largestNotebook = 128 << 20;

/** Called once for a file, or once for each cell of a notebook. */
type TextHandler = (chunks: Iterable<string>, cell?: number) => void;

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
    return handleBytes(input, bytesOf(file, stats.size, monitor), stats.size, monitor, handle);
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

function bytesOf(file: number, size: number, monitor: Monitor): Bytes {
  const read = (position: number): Buffer =>
    chunkBuffer.subarray(0, readSync(file, chunkBuffer, 0, chunkSize, position));
  // The files of /proc claim to be empty, so the size is not trusted to say where a small one ends.
  if (size <= chunkSize) return [read(0)];
  return {
    *[Symbol.iterator]() {
      for (let position = 0; position < size; position += chunkSize) {
        monitor.beat();
        yield read(position);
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
