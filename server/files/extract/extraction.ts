/**
 * The text of an archive or a document, as one pass of blocks: from the cache if it is there, and
 * else from the unpacker's thread, into the cache on the way.
 *
 * Both sources give the same items, so if the cache fails halfway, the unpacker takes over unseen.
 */
import type { Stats } from "node:fs";
import { ExtractionError } from "../../../src/extract/errors";
import type { DocumentKind, TextLayout } from "../../../src/extract/extract";
import type { DocumentFacts } from "../../../src/extract/unpack";
import { Deferred } from "../inputs";
import { waitOutClockTick } from "../stamp";
import { HelperThread } from "./helper-thread";
import { CachedText } from "./text-cache";
import type { UnpackedItem, UnpackRequest } from "./unpacker-thread";

export interface DocumentFile {
  name: string;
  kind: DocumentKind;
  stats: Stats;
  /** Without it, nothing is kept. */
  cacheDir?: string;
  /** Gives only a text that is cached and fits in one block. */
  onlyQuick?: boolean;
}

export interface Extraction {
  /** Undefined for an archive, which holds bytes in any encoding. */
  encoding?: "utf8";
  layout: TextLayout;
  /** One pass, which can throw an `ExtractionError`. A block is valid until the next. */
  chunks: Iterable<Buffer>;
  /** What the text lacks. For an archive, it is known only after the pass. */
  warning?: string;
  /** Call it once no more is wanted, wherever the pass has got to. */
  close(): void;
}

/** What comes before the text, and what comes after it. */
interface Opening {
  document?: DocumentFacts;
}
interface Ending {
  failure?: Pick<ExtractionError, "kind" | "message">;
}
type Item = Opening | Uint8Array | { ending: Ending };

const unpacker = new HelperThread<UnpackRequest, UnpackedItem>("unpacker.js");

/** Throws an `ExtractionError` if the file gives no text. `beat` throws to cancel. */
export function extractFile(file: DocumentFile, beat: () => void): Extraction {
  const items = itemsOf(file, beat);
  const { document } = items.next().value as Opening;
  const extraction: Extraction = {
    encoding: document && "utf8",
    layout: { parts: document?.parts, firstExtractedLine: 0 },
    chunks: [],
    warning: document?.warning,
    close: () => void items.return(),
  };
  function* blocks(): Generator<Buffer, void> {
    let hasText = false;
    for (const item of items) {
      beat();
      if (item instanceof Uint8Array) {
        if (hasText && file.onlyQuick) throw new Deferred();
        hasText = true;
        yield Buffer.from(item.buffer, item.byteOffset, item.length);
      } else if ("ending" in item && item.ending.failure) {
        const { kind, message } = item.ending.failure;
        if (kind !== "damaged" || !hasText) throw new ExtractionError(kind, message);
        extraction.warning = `${message}; only the text before that was searched`;
      }
    }
  }
  // A document is in memory anyway. Taking all of it gets it cached, however early a search stops.
  const rest = blocks();
  const first = document
    ? Array.from(rest, (block) => Buffer.from(block))
    : [rest.next().value ?? Buffer.alloc(0)];
  extraction.chunks = (function* () {
    yield* first;
    yield* rest;
  })();
  return extraction;
}

function* itemsOf(file: DocumentFile, beat: () => void): Generator<Item, void> {
  const { cacheDir, name, stats } = file;
  const cached = cacheDir === undefined ? undefined : new CachedText(cacheDir, name, stats);
  let given = 0;
  for (const item of cached ? readItems(cached) : []) {
    yield item;
    if ("ending" in item) return;
    given++;
  }
  if (file.onlyQuick) throw new Deferred();
  if (cached) waitOutClockTick(stats);
  const draft = cached?.draft();
  try {
    for (const item of unpackedItems(file, beat)) {
      if ("ending" in item) draft?.add(Buffer.alloc(0));
      draft?.add(item instanceof Uint8Array ? item : Buffer.from(JSON.stringify(item)));
      if ("ending" in item) draft?.close(isLasting(item.ending));
      if (given-- <= 0 || "ending" in item) yield item;
    }
  } finally {
    draft?.close(false);
  }
}

function* readItems(cached: CachedText): Generator<Item, void> {
  let isJsonNext = true;
  for (const record of cached.records()) {
    if (isJsonNext) yield JSON.parse(record.toString()) as Item;
    else if (record.length > 0) yield record;
    isJsonNext = record.length === 0;
  }
}

/** A failure is an ending like any other, so that a bad file too is tried only once. */
function* unpackedItems(
  { name, kind, stats }: DocumentFile,
  beat: () => void,
): Generator<Item, void> {
  let hasOpened = false;
  try {
    for (const item of unpacker.ask({ name, kind, size: stats.size }, beat)) {
      hasOpened = true;
      yield item;
    }
    yield { ending: {} };
  } catch (error) {
    if (!(error instanceof ExtractionError)) throw error;
    if (!hasOpened) yield {};
    yield { ending: { failure: { kind: error.kind, message: error.message } } };
  }
}

/** A stall or a library's crash may be the machine's fault, and a bomb's text is not worth keeping. */
function isLasting({ failure }: Ending): boolean {
  return (
    !failure || failure.kind === "damaged" || /^it (holds only|is encrypted)/.test(failure.message)
  );
}
