/**
 * From an archive's or a document's bytes to its text, through as many wrappings as it has:
 * `manual.pdf.gz` is unpacked, and then read as a PDF.
 *
 * Nothing here touches a disk or a network, and a library is loaded only when its format is met.
 */
import { checkDocumentSize, checkUnpackedSize, ExtractionError } from "./errors";
import { type ArchiveKind, type DocumentKind, documentKindOf, type PartStart } from "./extract";
import type { PageJob, ReadPage } from "./pdf/pdf";
import type { SectionedText } from "./section";

export interface Packed {
  name: string;
  kind: DocumentKind;
  /** Of the file on disk, which the unpacked size is held against. */
  size: number;
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** What is known of a document's text before it is read. The text is UTF-8. */
export interface DocumentFacts {
  parts: PartStart[];
  /** What a reader sees and the text lacks. */
  warning?: string;
}

export interface Unpacked {
  /** Absent for an archive, which holds bytes in any encoding. */
  document?: DocumentFacts;
  /** If an archive is damaged, this gives what comes before the fault, and then throws. */
  chunks: Packed["chunks"];
}

export interface UnpackingHost {
  /** Called as long as the work is getting somewhere. */
  progress: () => void;
  loadWasm: (name: string) => ArrayBuffer;
  /** Runs `readPages` in a thread for each spare core. One that fails gives no pages. */
  readPagesElsewhere: (job: PageJob) => Promise<ReadPage[]>[];
}

/** An archive can be made to hold itself. */
const deepestNesting = 3;
const headSize = 4096;

export async function unpack(packed: Packed, host: UnpackingHost, depth = 0): Promise<Unpacked> {
  const { kind, size, chunks } = packed;
  switch (kind) {
    case "gzip":
    case "zstd":
    case "xz":
      return unpackArchive(kind, packed, host, depth);
    case "pdf": {
      const { readPdf } = await import("./pdf/pdf");
      return documentOf(await readPdf(await whole(chunks), host));
    }
    case "docx":
    case "odt":
    case "epub": {
      const { readZipped } = await import("./zipped/zipped");
      return documentOf(readZipped(kind, await whole(chunks), size, host.progress));
    }
  }
}

async function unpackArchive(
  kind: ArchiveKind,
  { name, size, chunks }: Packed,
  host: UnpackingHost,
  depth: number,
): Promise<Unpacked> {
  if (depth === deepestNesting) {
    throw new ExtractionError("unreadable", `it is packed more than ${deepestNesting} times over`);
  }
  const { decompress } = await import("./archives");
  const content = await peek(limited(decompress(kind, chunks), size, host));
  const innerName = name.replace(/\.(gz|zstd?|xz)$/i, "");
  const innerKind = documentKindOf(innerName, content.head);
  if (!innerKind) return { chunks: content.chunks };
  return unpack(
    { name: innerName, kind: innerKind, size, chunks: content.chunks },
    host,
    depth + 1,
  );
}

async function* limited(
  chunks: AsyncIterable<Uint8Array>,
  packedSize: number,
  host: UnpackingHost,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of chunks) {
    checkUnpackedSize(packedSize, (size += chunk.length));
    host.progress();
    yield chunk;
  }
}

/** A stream's first bytes, and the stream as if it had not been read. A fault keeps its place. */
async function peek(
  stream: AsyncGenerator<Uint8Array>,
): Promise<{ head: Uint8Array; chunks: AsyncIterable<Uint8Array> }> {
  const taken: Uint8Array[] = [];
  let fault: ExtractionError | undefined;
  try {
    for (let size = 0; size < headSize;) {
      const next = await stream.next();
      if (next.done) break;
      taken.push(next.value);
      size += next.value.length;
    }
  } catch (error) {
    fault = ExtractionError.from(error);
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* taken;
    if (fault) throw fault;
    yield* stream;
  }
  return { head: Buffer.concat(taken), chunks: chunks() };
}

async function whole(chunks: Packed["chunks"]): Promise<Buffer> {
  const all: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    checkDocumentSize((size += chunk.length));
    all.push(chunk);
  }
  return Buffer.concat(all);
}

function documentOf({ sections, warning }: SectionedText): Unpacked {
  const parts: PartStart[] = [];
  let line = 0;
  let size = 0;
  const chunks = sections.map(({ part, text }) => {
    if (part) parts.push({ ...part, line });
    for (let at = -1; (at = text.indexOf("\n", at + 1)) >= 0;) line++;
    checkDocumentSize((size += Buffer.byteLength(text)));
    return Buffer.from(text);
  });
  return { document: { parts, warning }, chunks };
}
