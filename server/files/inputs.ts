/** The texts that a request reads, and the notes on those that could not be read as they are. */

/** How a request reads its files. */
export interface Reading {
  /** Archives and documents are read by their text. Otherwise they are passed over. */
  documents?: boolean;
  notebookOutputs?: boolean;
  /** Nothing is refused as binary. */
  binaryAsText?: boolean;
  /** Where extracted text is kept. */
  cacheDir?: string;
  /** Only so many bytes of each are read, and none from a pipe. */
  sampleBytes?: number;
  /** An input throws `Deferred` if it must be parsed or unpacked, or could stall a regular expression. */
  onlyQuick?: boolean;
  /** So does a larger file. */
  mostBytes?: number;
}

/** The input takes too long for the main thread, and is to be read again by a worker. */
export class Deferred extends Error {}

/** A text for a worker to read. */
export interface Input extends Reading {
  /** An absolute path; for a document that is no file, its URI. */
  name: string;
  encoding?: string;
  /** Takes the place of the file: an open document's text, or the bytes of standard input. */
  content?: string | Uint8Array;
  /** An open descriptor that gives the bytes, after any in `content`. It can be read only once. */
  pipe?: number;
}

export interface SizedInput extends Input {
  size: number;
}

/** What a user may need to hear about one input.  */
export interface Note {
  name: string;
  kind: "gone" | "binary" | "document" | "noGrammar" | "tooLarge" | "unreadable" | "warning";
  reason: string;
}

/** Whether the note says that its file was not searched. */
export function isSkipped({ kind }: Note): boolean {
  return kind !== "warning";
}

export const largestFile = 2 ** 34;

export function tooLarge(name: string): Note {
  return { name, kind: "tooLarge", reason: "it is larger than the limit of 16 GiB" };
}

export function passedDocument(name: string): Note {
  return { name, kind: "document", reason: "it is an archive or a document" };
}

export function packedInPipe(name: string): Note {
  const reason =
    "it is an archive or a document; name the file instead, or unpack it first, as with zcat";
  return { name, kind: "unreadable", reason };
}

export function irregular(name: string): Note {
  return { name, kind: "unreadable", reason: "it is not a regular file" };
}

export function guessed(name: string): Note {
  const reason =
    "it is not UTF-8, so it was read as Windows-1252; set files.encoding (--encoding) to change that";
  return { name, kind: "warning", reason };
}

export function mixed(name: string): Note {
  const reason =
    "some of its bytes are not UTF-8 (lines in Latin-1, perhaps), and match no letter; set files.encoding (--encoding) to read it another way";
  return { name, kind: "warning", reason };
}

/** Describes a failed file operation. Anything else is a bug, and is thrown again. */
export function failed(name: string, error: unknown): Note {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (!syscall) throw error;
  if (code === "ENOENT" || code === "ENOTDIR") {
    return { name, kind: "gone", reason: "no such file or directory" };
  }
  if (code === "ESPIPE" || code === "EISDIR") return irregular(name);
  return { name, kind: "unreadable", reason: /^\w+: ([^,]+)/.exec(message)?.[1] ?? message };
}

export function compareNames(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
