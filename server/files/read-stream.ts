/** Files and pipes as streams of bytes. They read synchronously, and report to a monitor. */
import { readSync } from "node:fs";
import type { ByteOffset } from "../../src/model/coordinates";
import { type ByteStream, headSize } from "../../src/text/byte-stream";
import { Sketcher } from "../../src/text/sketch";

/** Whoever waits for the reading. */
export interface ReadMonitor {
  /** Called between steps. It throws to cancel the reading. */
  beat(): void;
  addBytesDone(bytes: number): void;
  /** Runs a call that blocks for as long as another program likes. */
  whileWaiting<Result>(block: () => Result): Result;
}

/**
 * Room for a file's head, and for one chunk beyond it. A thread reads one file at a time and to its
 * end before other work runs, so all its files can share them.
 */
let rooms: Buffer[] | undefined;
const newRoom = (): Buffer => Buffer.allocUnsafeSlow(headSize);

/** A regular file, which is looked ahead in by reading it twice. Valid until the next is made. */
export class FileStream implements ByteStream {
  readonly head: Buffer;
  private readonly aheadRoom: Buffer;
  private position = 0;

  constructor(
    private readonly file: number,
    private readonly monitor: ReadMonitor,
  ) {
    const [headRoom, aheadRoom] = (rooms ??= Sketcher.ofThread?.rooms ?? [newRoom(), newRoom()]);
    this.aheadRoom = aheadRoom;
    this.head = headRoom.subarray(0, this.readAt(0, headRoom));
  }

  /** Most files are, and then cost no further call to the system. */
  get isAllInHead(): boolean {
    return this.head.length < headSize;
  }

  read(into: Buffer): number {
    const { head, position } = this;
    let length = position < head.length ? head.copy(into, 0, position) : 0;
    if (!this.isAllInHead) length += this.readAt(position + length, into.subarray(length));
    this.position += length;
    this.monitor.addBytesDone(length);
    return length;
  }

  *ahead(): Generator<Buffer> {
    const { head, aheadRoom } = this;
    if (this.position < head.length) yield head.subarray(this.position);
    if (this.isAllInHead) return;
    for (let position = Math.max(this.position, head.length), length = 1; length > 0;) {
      position += length = this.readAt(position, aheadRoom);
      if (length > 0) yield aheadRoom.subarray(0, length);
    }
  }

  /** All of the file, in chunks that each begin with the last `overlap` bytes of the one before. */
  *overlapping(overlap: number): Generator<Buffer> {
    let chunk = this.head;
    for (let position = 0; chunk.length === headSize;) {
      yield chunk;
      position += headSize - overlap;
      chunk = this.aheadRoom.subarray(0, this.readAt(position, this.aheadRoom));
    }
    yield chunk;
  }

  /** Fills `into` unless the file ends. Those under `/proc` give a little at a time. */
  private readAt(position: ByteOffset, into: Buffer): number {
    this.monitor.beat();
    let length = 0;
    while (length < into.length) {
      const count = readSync(this.file, into, length, into.length - length, position + length);
      if (count === 0) break;
      length += count;
    }
    return length;
  }
}

/** What a pipe, a terminal or a redirected file gives until it ends. A chunk is valid until the next. */
export function* chunksOfDescriptor(descriptor: number, monitor: ReadMonitor): Generator<Buffer> {
  const buffer = Buffer.allocUnsafeSlow(headSize);
  for (let pause = shortestPause; ;) {
    monitor.beat();
    const length = monitor.whileWaiting(() => readIfReady(descriptor, buffer));
    if (length === 0) return;
    if (length === undefined) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
      pause = Math.min(2 * pause, longestPause);
    } else {
      pause = shortestPause;
      monitor.addBytesDone(length);
      yield buffer.subarray(0, length);
    }
  }
}

/** In milliseconds, between two looks at a pipe that its writer has made non-blocking. */
const [shortestPause, longestPause] = [0.05, 20];

function readIfReady(descriptor: number, into: Buffer): number | undefined {
  try {
    return readSync(descriptor, into, 0, into.length, null);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EAGAIN") return undefined;
    // This is how Windows ends a pipe.
    if (code === "EOF") return 0;
    throw error;
  }
}
