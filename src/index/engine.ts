/**
 * The TypeScript side of the index's inner loops, which are in `assembly/`.
 *
 * An engine is one WebAssembly instance with its memory. It does one job at a time, so searches
 * that take turns on a thread each borrow their own. It knows no files: a job says where bytes come
 * from, and where they go.
 */
import binary from "virtual:kernels/index";
import type { Section } from "../base/sections";
import { kindOf } from "../text/characters";

/** The exports of `assembly/kernels.ts`. Objects cross as their addresses, and booleans as 0 or 1. */
type Kernels = Record<
  | "resizeInbox"
  | "readRecord"
  | "startWriting"
  | "nextAddress"
  | "writeLastRecord"
  | "newBuilder"
  | "isInboxPlain"
  | "addFile"
  | "wordsAdded"
  | "finishBuilding"
  | "newMerger"
  | "newMergeInput"
  | "renumber"
  | "copyRecord"
  | "mergeWords"
  | "finishMerging"
  | "startSearch"
  | "newPattern"
  | "consultSignatures"
  | "searchBlocks"
  | "newBounds"
  | "loosen"
  | "newTerm"
  | "requireTerm"
  | "newSequence"
  | "addPattern"
  | "enterStripe"
  | "searchStripe"
  | "foundFiles",
  (...values: (number | boolean)[]) => number
>;

/** Where a segment's bytes are kept. */
export interface SegmentBytes {
  readonly length: number;
  /** Fills `into` with the bytes from `address` on. False if it cannot. */
  read(into: Uint8Array, address: number): boolean;
}

/** A segment is not what was written, or can no longer be read. */
export class DamagedSegmentError extends Error {
  /** `source` is its place among the segments of the job. */
  constructor(readonly source: number) {
    super("A part of the index is damaged.");
  }
}

/** What one job reads and writes. */
export interface EngineJob {
  sources?: SegmentBytes[];
  /** Of the segment that is being searched. */
  rulerAddresses?: Uint32Array;
  /** The bytes are only valid during the call. */
  write?: (bytes: Uint8Array) => void;
  keep?: (bytes: Uint8Array<ArrayBuffer>) => void;
}

/** A memory never shrinks, so an engine that has grown past this is left to the collector. */
const largestKept = 64 << 20;

let compiled: WebAssembly.Module | undefined;
/** Spares a search the cost of fresh memory. Whoever takes it leaves nothing here, so none is shared. */
let spare: Engine | undefined;

/** False on a processor without SIMD, where every file is scanned. */
export function canIndex(): boolean {
  try {
    compiled ??= new WebAssembly.Module(binary);
    return true;
  } catch {
    return false;
  }
}

export class Engine {
  readonly kernels: Kernels;
  job: EngineJob = {};
  private readonly memory = new WebAssembly.Memory({ initial: 16 });

  constructor() {
    const host = {
      read: (source: number, address: number, length: number, into: number) => {
        const isRead = this.job.sources?.[source].read(this.bytesAt(into, length), address >>> 0);
        if (!isRead) throw new DamagedSegmentError(source);
      },
      reportDamage: (source: number) => {
        throw new DamagedSegmentError(source);
      },
      rulersAddress: (file: number) => this.job.rulerAddresses?.[file],
      write: (from: number, length: number) => this.job.write?.(this.bytesAt(from, length)),
      keep: (from: number, length: number) => this.job.keep?.(this.bytesAt(from, length).slice()),
      kindOf,
    };
    compiled ??= new WebAssembly.Module(binary);
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory: this.memory }, host });
    this.kernels = exports as Kernels;
  }

  static borrow(job: EngineJob): Engine {
    const engine = spare ?? new Engine();
    spare = undefined;
    engine.job = job;
    return engine;
  }

  giveBack(): void {
    this.job = {};
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    if (this.memory.buffer.byteLength <= largestKept) spare = this;
  }

  /** Valid until the next call of a kernel, which may move the memory. */
  bytesAt(address: number, length: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.memory.buffer, address >>> 0, length);
  }

  /** Likewise. */
  integersAt(address: number, length: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, address >>> 0, length);
  }

  /** Puts bytes in the inbox, for the next kernel that takes some. */
  send({ buffer, byteOffset, byteLength }: Section): void {
    const address = this.kernels.resizeInbox(byteLength);
    this.bytesAt(address, byteLength).set(new Uint8Array(buffer, byteOffset, byteLength));
  }
}
