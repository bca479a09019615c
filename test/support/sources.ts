// The three ways to get results from a text, with sizes so small that seams are everywhere.
import { IndexedText } from "../../src/documents/indexed-text";
import { buildPieceIndex, PieceIndex } from "../../src/documents/piece-index";
import { ByteSource } from "../../src/search/byte-source";
import type { Query } from "../../src/query/query";
import { search } from "../../src/search/search";
import { StreamSource } from "../../src/search/source";
import { PagedText } from "../../src/text/paged-text";
import { ChunkStream } from "../../src/text/byte-stream";
import { Utf8Reader } from "../../src/text/decode";
import { Sketcher } from "../../src/text/sketch";
import { unbounded } from "../../src/search/ranking";
import { runToEnd } from "../../src/base/interruptible";
import { FileBounds } from "../../src/index/file-bounds";
import { Segment } from "../../src/index/segment";
import { SegmentBuilder, type WriteBytes } from "../../src/index/segment-writer";

export function scanned(text: string, query: Query, limit = Infinity) {
  return runToEnd(search(new StreamSource([text], query), query, { limit }));
}

/** In chunks of three UTF-16 units, which split pairs and CRLFs. */
export function streamSource(text: string, block = 7, switches = {}) {
  return new StreamSource(text.match(/[^]{1,3}/g) ?? [], switches, {
    page: 4,
    block,
    context: 600,
    keptWhole: 0,
  });
}

export function byteSource(text: string, switches = {}) {
  const bytes = new Utf8Reader(new ChunkStream([Buffer.from(text)]), {
    binaryAsText: true,
    encoding: "utf8",
  });
  const sizes = { page: 12, chunk: 50, block: 36, context: 600, keptWhole: 0 };
  return new ByteSource(Sketcher.ofThread, bytes, switches, sizes);
}

export function withIndexes(document: IndexedText, epsilon = 0, wanted = () => true) {
  for (const block of document.blocks()) {
    if (block.index || block.piece.length === 0 || !wanted()) continue;
    block.piece.index = new PieceIndex(buildPieceIndex(document.textToIndex(block), epsilon));
  }
  return document;
}

export function documentOf(text: string, pieceSize = 40) {
  return IndexedText.of(PagedText.of(text, 8), pieceSize);
}

/** A segment in memory, made of whatever `fill` writes. */
export function segmentFrom(fill: (write: WriteBytes) => void) {
  const parts: Buffer[] = [];
  fill((bytes) => parts.push(Buffer.from(bytes)));
  return segmentIn(Buffer.concat(parts));
}

export function segmentIn(whole: Buffer) {
  const read = (into: Uint8Array, at: number) =>
    at <= whole.length && whole.copy(into, 0, at) === into.length;
  return Object.assign(new Segment({ length: whole.length, read }), { whole });
}

export function segmentOf(texts: string[]) {
  return segmentFrom((write) => {
    const builder = new SegmentBuilder(write);
    for (const [file, text] of texts.entries()) {
      builder.addFile(
        { path: `f${file}`, stamp: 1, size: text.length, traits: 0 },
        Buffer.from(text),
      );
    }
    builder.finish();
  });
}

/** Each file that may beat `toBeat`, with its bound, in the order of the files. */
export function boundsOf(segment: Segment, query: Query, toBeat = unbounded, seen = []) {
  const bounds = new FileBounds(query, seen, { least: 64, most: 1024, leastPlaces: 4 });
  const isUnknown = (file: number) => (segment.files.traits[file] & bounds.unknownTraits) !== 0;
  const all = [...segment.files.traits.keys()]
    .filter(isUnknown)
    .map((file) => ({ file, ...bounds.floor }));
  const add = (found: Uint32Array) => {
    for (let at = 0; at < found.length; at += 3) {
      if (!isUnknown(found[at]))
        all.push({ file: found[at], primary: found[at + 1], characters: found[at + 2] });
    }
  };
  runToEnd(bounds.search(segment, { toBeatIn: () => toBeat, add }));
  return all.sort((a, b) => a.file - b.file);
}

export const strategies = {
  scan: scanned,
  stream: (text: string, query: Query, limit = Infinity) =>
    runToEnd(search(streamSource(text, 7, query), query, { limit })),
  "snippet index": (text: string, query: Query, limit = Infinity) =>
    query.raw
      ? scanned(text, query, limit)
      : runToEnd(search(withIndexes(documentOf(text)), query, { limit })),
  "word index": (text: string, query: Query, limit = Infinity) =>
    boundsOf(segmentOf([text]), query).flatMap(() => scanned(text, query, limit)),
};
