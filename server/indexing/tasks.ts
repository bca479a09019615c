/** The tasks that write a segment: from files, and from other segments. */
import { DamagedSegmentError } from "../../src/index/engine";
import { FileTrait, type IndexedFile } from "../../src/index/file-table";
import { type MergeInput, mergeSegments, SegmentBuilder } from "../../src/index/segment-writer";
import type { WriteBytes } from "../../src/index/segment-writer";
import type { Input, Note } from "../files/inputs";
import { nameIn } from "../files/paths";
import { type Content, readTexts } from "../files/read";
import { stampAt, stampOf, unstamped, waitOutClockTick } from "../files/stamp";
import type { Monitor } from "../workers/monitor";
import { segmentAt, writeSegmentFile } from "./segment-file";

/** Indexing holds a text in memory whole. Longer ones are streamed by every search instead. */
export const largestIndexed = 32 << 20;
/** Text to a new segment. Larger ones leave less to merge; smaller ones need less memory to build. */
export const segmentBytes = 8 << 20;

export interface IndexRequest {
  root: string;
  paths: string[];
  /** About how much text they hold. */
  bytes: number;
  reading: Omit<Input, "name">;
  cacheFolder: string;
}

export interface MergeRequest {
  inputs: { descriptor: number; isKept: Uint8Array }[];
  cacheFolder: string;
}

export type WriteOutcome =
  | { kind: "written"; path: string }
  /** The disk is full, or the cache is not ours to write. */
  | { kind: "refused"; reason: string }
  /** `source` is a place in a merge's inputs. */
  | { kind: "damaged"; source: number };

export const indexTasks = { indexFiles, mergeIndexes, checkFiles };

export interface CheckRequest {
  root: string;
  /** Each ends in NUL. One string is quick to send to a thread. */
  paths: string;
  stamps: Float64Array;
}

/** For each file, 1 if it still has its stamp. */
function checkFiles({ root, paths, stamps }: CheckRequest): Uint8Array {
  const isUnchanged = new Uint8Array(stamps.length);
  for (let file = 0, from = 0; file < stamps.length; file++) {
    const to = paths.indexOf("\0", from);
    isUnchanged[file] = Number(stampAt(nameIn(root, paths.slice(from, to))) === stamps[file]);
    from = to + 1;
  }
  return isUnchanged;
}

/** Leaves out what cannot be read. Archives may fill it early: `taken` counts the paths it came to. */
function indexFiles(request: IndexRequest, monitor: Monitor): WriteOutcome & { taken: number } {
  const { root, paths, bytes, reading, cacheFolder } = request;
  let taken = 0;
  const outcome = written(cacheFolder, (write) => {
    const builder = new SegmentBuilder(write, bytes);
    for (let room = 2 * segmentBytes; taken < paths.length && room > 0;) {
      monitor.beat();
      const path = paths[taken++];
      const read = readForIndex({ ...reading, name: nameIn(root, path) }, monitor);
      if (read) builder.addFile({ ...read.file, path }, read.text);
      room -= read?.text.length ?? 0;
    }
    builder.finish();
  });
  return { ...outcome, taken };
}

function mergeIndexes({ inputs, cacheFolder }: MergeRequest, monitor: Monitor): WriteOutcome {
  const opened: MergeInput[] = [];
  try {
    for (const { descriptor, isKept } of inputs) {
      opened.push({ segment: segmentAt(descriptor), isKept });
    }
  } catch {
    return { kind: "damaged", source: opened.length };
  }
  return written(cacheFolder, (write) => mergeSegments(opened, write, monitor.beat));
}

function written(cacheFolder: string, fill: (write: WriteBytes) => void): WriteOutcome {
  try {
    return { kind: "written", path: writeSegmentFile(cacheFolder, fill) };
  } catch (error) {
    if (error instanceof DamagedSegmentError) return { kind: "damaged", source: error.source };
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    return { kind: "refused", reason: message };
  }
}

/** The text is valid until the next call. Undefined if nothing lasting can be said about the file. */
function readForIndex(
  input: Input,
  monitor: Monitor,
): { file: Omit<IndexedFile, "path">; text: Buffer } | undefined {
  const state = { stamp: unstamped, size: 0 };
  const texts = new TextJoiner();
  let ownTraits = 0;
  const note = readTexts(
    input,
    monitor,
    (content, layout) => {
      if (layout?.firstExtractedLine === 0) ownTraits = FileTrait.isDocument;
      texts.add(content);
    },
    {
      beforeReading: (stats) => {
        Object.assign(state, { stamp: stampOf(stats), size: stats.size });
        waitOutClockTick(stats);
      },
    },
  );
  const traits = traitsFor(note);
  if (traits === undefined || state.stamp === unstamped) return undefined;
  const text = traits === 0 ? texts.joined : undefined;
  const warning = note?.kind === "warning" ? note.reason : undefined;
  return {
    file: {
      ...state,
      traits: ownTraits | (traits === 0 && !text ? FileTrait.isUnindexed : traits),
      warning,
    },
    text: text ?? Buffer.alloc(0),
  };
}

/** A binary file goes in with no words, so that no search has to open it to find out. */
function traitsFor(note: Note | undefined): number | undefined {
  if (!note || note.kind === "warning") return 0;
  if (note.kind === "document") return FileTrait.isDocument | FileTrait.isUnextracted;
  return note.kind === "binary" ? FileTrait.isBinary : undefined;
}

/** Reused for file after file. That is safe because a thread runs one task at a time. */
let textBuffer: Buffer | undefined;

/** Puts a file's texts one after another. A pair across two of them only loosens a bound. */
class TextJoiner {
  private readonly buffer = (textBuffer ??= Buffer.allocUnsafeSlow(largestIndexed + 1));
  private length = 0;

  /** Undefined if they are too long. */
  get joined(): Buffer | undefined {
    return this.length < largestIndexed - 4 ? this.buffer.subarray(0, this.length) : undefined;
  }

  add({ chunks, bytes }: Content): void {
    const { buffer } = this;
    if (this.length > 0) this.length += buffer.write("\n", this.length);
    if (bytes) this.length += bytes.read(buffer.subarray(this.length));
    else for (const chunk of chunks) this.length += buffer.write(chunk, this.length);
  }
}
