// The three ways to get results from a text, with sizes so small that seams are everywhere.
import { IndexedText } from "../../src/documents/indexed-text";
import { buildPieceIndex, PieceIndex } from "../../src/documents/piece-index";
import { ByteSource } from "../../src/search/byte-source";
import type { Query } from "../../src/query/query";
import { search } from "../../src/search/search";
import { StreamSource } from "../../src/search/source";
import { PagedText } from "../../src/text/paged-text";
import { ByteText, fileBuffer } from "../../src/text/byte-text";
import { runToEnd } from "../../src/base/interruptible";
import { FileBounds } from "../../src/index/file-bounds";
import { Segment } from "../../src/index/segment";
import { SegmentBuilder } from "../../src/index/segment-builder";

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

/** Undefined if too little of the text is plain. */
export function byteSource(text: string, { raw } = {}) {
  const unmarked = text.replace(/^\ufeff/, "");
  if (unmarked !== text || /[^\n -~]/.test(text)) return streamSource(unmarked, 36, { raw });
  const bytes = ByteText.inFileBuffer(fileBuffer().write(text));
  const source = bytes.isPlain ? new ByteSource(bytes, raw, 4) : undefined;
  return source && { text: source.text, context: source.context, blocks: () => source.blocks(36) };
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

const builder = new SegmentBuilder();

export function segmentOf(texts: string[]) {
  builder.clear();
  for (const text of texts) builder.addFile(text);
  return new Segment(builder.finish());
}

export function boundsOf(segment: Segment, query: Query, toBeat?) {
  return new FileBounds(query, []).boundsIn(segment, toBeat);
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
