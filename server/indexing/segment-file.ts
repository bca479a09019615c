/**
 * A segment as a file. It appears under its name only when it is whole, and is then read through one
 * descriptor, which goes on working if another window or the user deletes the file.
 */
import { randomUUID } from "node:crypto";
import { closeSync, fstatSync, mkdirSync, openSync, readSync, renameSync } from "node:fs";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DamagedSegmentError, type SegmentBytes } from "../../src/index/engine";
import { Segment } from "../../src/index/segment";
import type { WriteBytes } from "../../src/index/segment-writer";
import { discard } from "./cache";

/** Runs `fill`, and returns the path of the new file in `folder` that holds what it wrote. */
export function writeSegmentFile(folder: string, fill: (write: WriteBytes) => void): string {
  const name = join(folder, randomUUID());
  const [draft, path] = [`${name}.draft`, `${name}.segment`];
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const descriptor = openSync(draft, "wx", 0o600);
  try {
    try {
      fill((bytes) => writeFileSync(descriptor, bytes));
    } finally {
      closeSync(descriptor);
    }
    // It is not flushed to the disk first: whatever a power cut leaves fails its checksums.
    renameSync(draft, path);
    return path;
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Any thread of the process can read a descriptor. */
export function segmentAt(descriptor: number): Segment {
  const bytes: SegmentBytes = {
    length: fstatSync(descriptor).size,
    read(into, address) {
      try {
        return readSync(descriptor, into, 0, into.length, address) === into.length;
      } catch {
        return false;
      }
    },
  };
  return new Segment(bytes);
}

/** An open segment. It is closed when the last of its holders lets go, and its opener is the first. */
export class SegmentFile {
  private holders = 1;

  private constructor(
    readonly path: string,
    readonly descriptor: number,
    readonly segment: Segment,
  ) {}

  /** Undefined if the file has gone, or is damaged. A damaged one is removed. */
  static open(path: string): SegmentFile | undefined {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, "r");
      return new SegmentFile(path, descriptor, segmentAt(descriptor));
    } catch (error) {
      if (descriptor !== undefined) closeSync(descriptor);
      if (error instanceof DamagedSegmentError) void discard(path);
      return undefined;
    }
  }

  hold(): void {
    this.holders++;
  }

  release(): void {
    if (--this.holders === 0) closeSync(this.descriptor);
  }
}
