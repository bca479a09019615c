/**
 * Reads an input as text, once and in bounded memory.
 *
 *     file, pipe or bytes → (unpacked) → ByteStream → Utf8Reader → Content → Source
 *
 * It reads synchronously, and hands each text to a callback while the file is open.
 */
import { closeSync, constants, fstatSync, openSync, type Stats } from "node:fs";
import { ExtractionError } from "../../src/extract/errors";
import { documentKindOf, formatOf, type TextLayout } from "../../src/extract/extract";
import type { Switches } from "../../src/model/options";
import { ByteSource } from "../../src/search/byte-source";
import { longestLead, type Prefilter } from "../../src/search/prefilter";
import { type Source, StreamSource } from "../../src/search/source";
import {
  type ByteStream,
  ChunkStream,
  chunksOf,
  firstBytes,
  type Readable,
} from "../../src/text/byte-stream";
import { BinaryContentError, Utf8Reader } from "../../src/text/decode";
import { isBinary } from "../../src/text/encoding";
import { Sketcher } from "../../src/text/sketch";
import { type DocumentFile, extractFile } from "./extract/extraction";
import {
  Deferred,
  failed,
  guessed,
  type Input,
  irregular,
  largestFile,
  mixed,
  type Note,
  packedInPipe,
  passedDocument,
  tooLarge,
} from "./inputs";
import { chunksOfDescriptor, FileStream, type ReadMonitor } from "./read-stream";

/** One text. Only one of its forms may be read, and only once. */
export interface Content {
  chunks: Iterable<string>;
  /** As UTF-8, perhaps with stray bytes. A text that came as strings has none. */
  bytes?: Readable;
}

export function sourceOf({ chunks, bytes }: Content, switches: Switches): Source {
  const sketcher = Sketcher.ofThread;
  return bytes && sketcher
    ? new ByteSource(sketcher, bytes, switches)
    : new StreamSource(chunks, switches);
}

/** Called once for a file, or once for each text that its format holds. */
type TextHandler = (content: Content, layout?: TextLayout) => void;

/** What a reader may do on the way to a file's text. */
interface ReadHooks {
  /** Sees a file's state once it is open. */
  beforeReading?: (stats: Stats) => void;
  /** Sees a file's bytes, and may say that its text is of no interest. */
  rulesOut?: Prefilter["rulesOut"];
}

/** Decodes an input. */
export function readTexts(
  input: Input,
  monitor: ReadMonitor,
  handle: TextHandler,
  { beforeReading, rulesOut }: ReadHooks = {},
): Note | undefined {
  const { name, content, pipe } = input;
  let file: number | undefined;
  try {
    if (typeof content === "string") {
      handleTexts(input, { chunks: [content] }, content.length, handle);
      return undefined;
    }
    if (content || pipe !== undefined) {
      const bytes = new ChunkStream(piped(input, content, monitor));
      const isPacked = !input.binaryAsText && documentKindOf(name, bytes.head) && isBinary(bytes);
      return isPacked ? packedInPipe(name) : handleBytes(input, bytes, 0, handle);
    }
    // Without O_NONBLOCK, opening a FIFO waits for a writer.
    file = openSync(name, constants.O_RDONLY | constants.O_NONBLOCK);
    beforeReading?.(fstatSync(file));
    return handleFile(input, file, monitor, handle, rulesOut);
  } catch (error) {
    return noteOn(name, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function noteOn(name: string, error: unknown): Note {
  if (error instanceof BinaryContentError) return { name, kind: "binary", reason: error.message };
  if (error instanceof ExtractionError) {
    return {
      name,
      kind: error.kind === "tooLarge" ? "tooLarge" : "unreadable",
      reason: error.message,
    };
  }
  // A regular expression that runs out of stack, above all.
  if (error instanceof RangeError) {
    return { name, kind: "unreadable", reason: `the search ran out of room (${error.message})` };
  }
  return failed(name, error);
}

function* piped(
  { pipe, sampleBytes }: Input,
  start: Uint8Array | undefined,
  monitor: ReadMonitor,
): Generator<Uint8Array> {
  if (start) yield start;
  if (pipe !== undefined && sampleBytes === undefined) yield* chunksOfDescriptor(pipe, monitor);
}

/** A quick look that finds the terms is wasted, which a large log cannot afford. */
const largestReadTwice = 32 << 20;

/** A small file takes no `stat`. */
function handleFile(
  input: Input,
  file: number,
  monitor: ReadMonitor,
  handle: TextHandler,
  rulesOut: ReadHooks["rulesOut"],
): Note | undefined {
  const { name, documents, binaryAsText, cacheDir, onlyQuick } = input;
  const bytes = new FileStream(file, monitor);
  const kind = documents || !binaryAsText ? documentKindOf(name, bytes.head) : undefined;
  const mayRuleOut = !input.encoding && !formatOf(name) && rulesOut !== undefined;
  if (!kind && bytes.isAllInHead) {
    if (mayRuleOut && rulesOut([bytes.head], true)) return undefined;
    return handleBytes(input, bytes, bytes.head.length, handle);
  }
  const stats = fstatSync(file);
  if (!stats.isFile()) return irregular(name);
  if (kind && !documents) return passedDocument(name);
  if (stats.size > largestFile) return tooLarge(name);
  if (kind)
    return handleDocument(input, { name, kind, stats, cacheDir, onlyQuick }, monitor, handle);
  if (stats.size > (input.mostBytes ?? Infinity)) throw new Deferred();
  const isWorthLook = mayRuleOut && stats.size <= largestReadTwice;
  if (isWorthLook && rulesOut(bytes.overlapping(longestLead), false)) return undefined;
  return handleBytes(input, bytes, stats.size, handle);
}

function handleDocument(
  input: Input,
  file: DocumentFile,
  monitor: ReadMonitor,
  handle: TextHandler,
): Note | undefined {
  const extraction = extractFile(file, () => monitor.beat());
  const { encoding, layout, chunks } = extraction;
  try {
    const decoding = encoding ? { ...input, encoding, binaryAsText: true } : input;
    const note = handleBytes(decoding, new ChunkStream(chunks), 0, (content) =>
      handle(content, layout),
    );
    return extraction.warning
      ? { name: input.name, kind: "warning", reason: extraction.warning }
      : note;
  } finally {
    extraction.close();
    monitor.addBytesDone(file.stats.size);
  }
}

/** `size` is 0 if it is not known. */
function handleBytes(
  input: Input,
  stream: ByteStream,
  size: number,
  handle: TextHandler,
): Note | undefined {
  const { name, encoding, binaryAsText, sampleBytes } = input;
  const sampled =
    sampleBytes === undefined ? stream : new ChunkStream(firstBytes(chunksOf(stream), sampleBytes));
  const bytes = new Utf8Reader(sampled, {
    encoding: formatOf(name) ? undefined : encoding,
    binaryAsText,
  });
  handleTexts(input, { chunks: bytes.strings(), bytes }, size, handle);
  return bytes.doubt && { guessed, mixed }[bytes.doubt](name);
}

function handleTexts(
  { name, notebookOutputs }: Input,
  content: Content,
  size: number,
  handle: TextHandler,
): void {
  const format = formatOf(name);
  if (!format || size > format.largest) {
    handle(content);
    return;
  }
  for (const { chunks, layout } of format.extract(content.chunks, notebookOutputs))
    handle({ chunks }, layout);
}
