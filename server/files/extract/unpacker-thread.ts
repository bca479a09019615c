/** The helper thread that runs the libraries for archives and documents. See `extraction.ts`. */
import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { parentPort, Worker, workerData } from "node:worker_threads";
import type { DocumentKind } from "../../../src/extract/extract";
import type { PageJob, ReadPage } from "../../../src/extract/pdf/pdf";
import { type DocumentFacts, unpack } from "../../../src/extract/unpack";
import { itemsAhead, type Job, serve, silenceConsole } from "./helper-thread";

export interface UnpackRequest {
  name: string;
  kind: DocumentKind;
  size: number;
}

/**
 * The first item says what the text is, and the rest are the text, in full blocks but for the last.
 * A block is valid until the next is taken.
 */
export type UnpackedItem = { document?: DocumentFacts } | Uint8Array;

/** A multiple of four, as xz's streams begin at such offsets. */
const readSize = 256 << 10;

const blockSize = 1 << 20;
/** Shared and used by turns, since fresh memory for each block costs a tenth of zstd's time. */
let blocks: Buffer[] | undefined;

function blockFor(turn: number): Buffer {
  blocks ??= Array.from({ length: itemsAhead + 2 }, () =>
    Buffer.from(new SharedArrayBuffer(blockSize)),
  );
  return blocks[turn % blocks.length];
}

/** More would each spend longer on starting than they save. */
const mostPageReaders = 3;

const { pageJob } = workerData as { pageJob?: PageJob };
if (pageJob) void helpWith(pageJob);
else serve(answer);

async function answer({ name, kind, size }: UnpackRequest, job: Job<UnpackedItem>): Promise<void> {
  const file = openSync(name, "r");
  let turn = 0;
  let block = blockFor(turn);
  let filled = 0;
  try {
    const host = { progress: job.progress, loadWasm, readPagesElsewhere };
    const packed = { [Symbol.iterator]: () => chunksOf(file) };
    const { document, chunks } = await unpack({ name, kind, size, chunks: packed }, host);
    job.emit({ document });
    for await (const chunk of chunks) {
      // A decoder that is left halfway keeps its memory, and failing ends the thread.
      if (job.isAbandoned) throw new Error("abandoned");
      for (let at = 0; at < chunk.length;) {
        const piece = chunk.subarray(at, at + blockSize - filled);
        block.set(piece, filled);
        at += piece.length;
        if ((filled += piece.length) < blockSize) continue;
        job.emit(block);
        block = blockFor(++turn);
        filled = 0;
      }
    }
  } finally {
    closeSync(file);
    // After a fault too: what came before it is good.
    if (filled > 0) job.emit(block.subarray(0, filled));
  }
}

/** Each runs this bundle, and ends with this thread at the latest. */
function readPagesElsewhere(pageJob: PageJob): Promise<ReadPage[]>[] {
  const readers = Math.min(availableParallelism() - 1, mostPageReaders);
  return Array.from({ length: readers }, () => {
    const thread = new Worker(__filename, { workerData: { pageJob } });
    return new Promise((resolve) => {
      thread
        .on("message", resolve)
        .on("error", () => undefined)
        .on("exit", () => resolve([]));
    });
  });
}

async function helpWith(job: PageJob): Promise<void> {
  silenceConsole();
  const { readPages } = await import("../../../src/extract/pdf/pdf");
  parentPort?.postMessage(await readPages(job, { progress: () => undefined, loadWasm }));
}

function* chunksOf(file: number): Generator<Uint8Array> {
  for (let position = 0; ;) {
    const chunk = Buffer.allocUnsafeSlow(readSize);
    const length = readSync(file, chunk, 0, readSize, position);
    position += length;
    if (length === 0) return;
    yield chunk.subarray(0, length);
  }
}

function loadWasm(name: string): ArrayBuffer {
  return new Uint8Array(readFileSync(join(__dirname, "wasm", name))).buffer;
}
