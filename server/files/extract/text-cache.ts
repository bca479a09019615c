/**
 * Extracted text on disk, so that only the first search of a document pays for reading it.
 *
 * A file is `<cache>/texts/<SHA-1 of the document's path>.text`, and holds records:
 *
 *     uint32    the content's length, little-endian
 *     20 bytes  SHA-1 of the format, the document's path and stamp, the record's number and content
 *     bytes     the content
 *
 * The first record is JSON that says what the text is, then come the blocks of text, an empty record,
 * and JSON that says how the text ends. Text of an older state of the document fails the same check
 * as a damaged record, so there is nothing else to compare. No failure here is an error: what the
 * cache does not give is extracted again.
 */
import { createHash, randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { stampOf } from "../stamp";

/** Raise the number with any change to the layout, or to the text that a format gives. */
const format = "nearpair text 1";
const headerSize = 24;
const largestRecord = 64 << 20;
/** A quarter of the cache's cap. A longer text would push everything else out. */
const largestText = 512 << 20;
/** In milliseconds. The cache is pruned by last use, which need not be known more finely. */
const usePrecision = 3_600_000;

export class CachedText {
  private readonly folder: string;
  private readonly path: string;
  private readonly identity: string;

  constructor(cacheDir: string, name: string, stats: fs.Stats) {
    this.folder = join(cacheDir, "texts");
    this.path = join(this.folder, `${createHash("sha1").update(name).digest("hex")}.text`);
    this.identity = JSON.stringify([format, name, stampOf(stats)]);
  }

  /** The records, up to the first that is missing or does not check. */
  *records(): Generator<Buffer, void> {
    const file = attempt(() => fs.openSync(this.path, "r"));
    if (file === undefined) return;
    try {
      attempt(() => {
        const now = new Date();
        if (Number(now) - fs.fstatSync(file).mtimeMs > usePrecision)
          fs.utimesSync(this.path, now, now);
      });
      for (let number = 0; ; number++) {
        const content = attempt(() => this.readRecord(file, number));
        if (!content) return;
        yield content;
      }
    } finally {
      fs.closeSync(file);
    }
  }

  /** Records are added to a draft, which takes the text's place in one step, or never. */
  draft(): Draft {
    const path = join(this.folder, `${randomUUID()}.draft`);
    let file = attempt(() => {
      fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      return fs.openSync(path, "wx", 0o600);
    });
    let [number, size] = [0, 0];
    const close = (isWhole: boolean): void => {
      const open = file;
      if (open === undefined) return;
      file = undefined;
      attempt(() => {
        fs.closeSync(open);
        if (isWhole) fs.renameSync(path, this.path);
      });
      attempt(() => fs.rmSync(path, { force: true }));
    };
    const add = (content: Uint8Array): void => {
      const open = file;
      if (open === undefined) return;
      const header = Buffer.alloc(headerSize);
      header.writeUInt32LE(content.length);
      this.checksum(number++, content).copy(header, 4);
      const written = attempt(() => fs.writevSync(open, [header, content]));
      if (written !== headerSize + content.length || (size += written) > largestText) close(false);
    };
    return { add, close };
  }

  private readRecord(file: number, number: number): Buffer | undefined {
    const header = Buffer.alloc(headerSize);
    fs.readSync(file, header);
    const length = header.readUInt32LE();
    if (length > largestRecord) return undefined;
    const content = Buffer.allocUnsafe(length);
    if (length > 0 && fs.readSync(file, content) < length) return undefined;
    return this.checksum(number, content).equals(header.subarray(4)) ? content : undefined;
  }

  private checksum(number: number, content: Uint8Array): Buffer {
    return createHash("sha1").update(`${this.identity} ${number} `).update(content).digest();
  }
}

export interface Draft {
  add(content: Uint8Array): void;
  /** A draft that is not whole is thrown away. Only the first call counts. */
  close(isWhole: boolean): void;
}

function attempt<Value>(operation: () => Value): Value | undefined {
  try {
    return operation();
  } catch {
    return undefined;
  }
}
