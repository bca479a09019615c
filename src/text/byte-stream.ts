/**
 * Bytes that are read once, from start to end, with a way to look ahead.
 *
 * A file, a pipe and an unpacked archive all come as a `ByteStream`, so all get the same encoding,
 * the same verdict on being binary, and the same fast search.
 */

export const headSize = 256 << 10;

export interface Readable {
  /** Fills `into` with what comes next, and returns how many bytes. Fewer means the end. */
  read(into: Buffer): number;
}

export interface ByteStream extends Readable {
  /** The first `headSize` bytes, or all if there are fewer. Ask for it before reading. */
  readonly head: Buffer;
  /** What `read` would give next, without using it up. A chunk is valid until the next. */
  ahead(): Iterable<Buffer>;
}

/** Stands in for any chunk of NULs, so that looking past the hole in a rotated log costs no memory. */
let zeros = Buffer.alloc(0);

/** A stream of chunks that come once. Each need be valid only until the next is asked for. */
export class ChunkStream implements ByteStream {
  private readonly chunks: Iterator<Uint8Array>;
  /** What has come and is not yet read. */
  private readonly waiting: Buffer[] = [];
  /** The last of `waiting` is still the producer's memory. */
  private isBorrowed = false;
  private knownHead?: Buffer;

  constructor(chunks: Iterable<Uint8Array>) {
    this.chunks = chunks[Symbol.iterator]();
  }

  get head(): Buffer {
    return (this.knownHead ??= Buffer.concat(
      Array.from(firstBytes(this.ahead(), headSize), copyOf),
    ));
  }

  read(into: Buffer): number {
    const { waiting } = this;
    let length = 0;
    while (length < into.length && (waiting.length > 0 || this.fetch())) {
      const copied = waiting[0].copy(into, length);
      length += copied;
      if (copied < waiting[0].length) waiting[0] = waiting[0].subarray(copied);
      else waiting.shift();
    }
    return length;
  }

  *ahead(): Generator<Buffer> {
    for (let index = 0; index < this.waiting.length || this.fetch(); index++) {
      yield this.waiting[index];
    }
  }

  /** False at the end. */
  private fetch(): boolean {
    const { waiting } = this;
    const last = waiting.at(-1);
    if (last && this.isBorrowed) waiting[waiting.length - 1] = copyOf(last);
    const next = this.chunks.next();
    this.isBorrowed = !next.done;
    if (!next.done) waiting.push(bufferOf(next.value));
    return !next.done;
  }
}

function bufferOf({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}

function copyOf(chunk: Buffer): Buffer {
  return isAllNul(chunk) ? zeros.subarray(0, chunk.length) : Buffer.from(chunk);
}

export function isAllNul(chunk: Buffer): boolean {
  if (chunk[0] !== 0) return false;
  if (zeros.length < chunk.length) zeros = Buffer.alloc(chunk.length);
  return zeros.compare(chunk, 0, chunk.length, 0, chunk.length) === 0;
}

/** Clips chunks to `count` bytes in all, and asks for no chunk beyond those. */
export function* firstBytes(chunks: Iterable<Buffer>, count: number): Generator<Buffer> {
  for (const chunk of chunks) {
    yield chunk.subarray(0, count);
    if ((count -= chunk.length) <= 0) return;
  }
}

/** Uses up a stream. A chunk is valid until the next. */
export function* chunksOf(stream: Readable): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(64 << 10);
  for (let length = buffer.length; length === buffer.length;) {
    length = stream.read(buffer);
    if (length > 0) yield buffer.subarray(0, length);
  }
}
