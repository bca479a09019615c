/**
 * gzip, zstd and xz as streams. Each decoder gives all that it can before it throws, so that a log
 * that was cut short is searched up to the cut, and each reads on through concatenated members.
 */
import { createGunzip } from "node:zlib";
import { cutShort, damaged, ExtractionError } from "./errors";
import type { ArchiveKind } from "./extract";

/** A second pass starts from the beginning, or gives nothing. */
type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export function decompress(kind: ArchiveKind, packed: Chunks): AsyncGenerator<Uint8Array> {
  return { gzip: gunzip, zstd: unzstd, xz: unxz }[kind](packed);
}

/** Deflate packs 1,032 to 1 at best, so one step holds 66 MB at worst. */
const gzipStep = 64 << 10;
/** A step that reaches the end of a member's checksum then holds none of its text. */
const carefulStep = 4;

/** zlib drops the output of the step in which it meets damage, so that step is taken again in small ones. */
async function* gunzip(packed: Chunks): AsyncGenerator<Uint8Array> {
  const progress = { input: 0 };
  let given = 0;
  try {
    for await (const chunk of inflate(inSteps(packed, Infinity), progress)) {
      given += chunk.length;
      yield chunk;
    }
  } catch (error) {
    if (!(error instanceof ExtractionError) || error.message === cutShort().message) throw error;
    try {
      for await (const chunk of inflate(inSteps(packed, progress.input), progress)) {
        if (given < chunk.length) yield chunk.subarray(Math.max(given, 0));
        given -= chunk.length;
      }
    } catch {
      // It is the same fault.
    }
    throw error;
  }
}

async function* inSteps(packed: Chunks, carefulFrom: number): AsyncGenerator<Uint8Array> {
  let offset = 0;
  for await (const chunk of packed) {
    for (let at = 0, step; at < chunk.length; at += step.length, offset += step.length) {
      yield (step = chunk.subarray(at, at + (offset < carefulFrom ? gzipStep : carefulStep)));
    }
  }
}

/** Iterating zlib's stream would drop all that it holds at a fault. `progress` counts the sound input. */
async function* inflate(steps: Chunks, progress: { input: number }): AsyncGenerator<Uint8Array> {
  const stream = createGunzip({ chunkSize: 1 << 20 });
  const output: Uint8Array[] = [];
  stream.on("data", (chunk: Buffer) => output.push(chunk));
  let fault: ExtractionError | undefined;
  let endStep = (): void => undefined;
  stream.on("close", () => endStep());
  stream.on("error", ({ code }: NodeJS.ErrnoException) => {
    fault = code === "Z_BUF_ERROR" ? cutShort() : damaged();
  });
  /** Without input, it ends the stream. */
  const take = (input?: Uint8Array): Promise<void> =>
    new Promise((resolve) => {
      endStep = resolve;
      if (stream.closed) resolve();
      else if (input) stream.write(input, () => resolve());
      else stream.end();
    });

  try {
    let fed = 0;
    for await (const step of steps) {
      const ready = output.splice(0);
      // zlib works on a thread of its own, while this one hands on the step before.
      const taking = stream.bytesWritten === fed && take(step);
      yield* ready;
      await taking;
      if (fault) break;
      // zlib stops at a zero after a member. Padding is harmless, but text after it would be lost.
      const unused = step.subarray(Math.max(stream.bytesWritten - fed, 0));
      progress.input = fed += step.length;
      if (unused.some(Boolean)) fault = damaged();
    }
    if (!fault) await take();
  } finally {
    stream.destroy();
  }
  yield* output;
  if (fault) throw fault;
}

async function* unzstd(packed: Chunks): AsyncGenerator<Uint8Array> {
  const { ZSTDDecoder } = await import("zstddec/stream");
  const decoder = new ZSTDDecoder();
  await decoder.init();
  // The decoder takes its input synchronously, a chunk a step at most, so one is kept waiting.
  const source = nonEmpty(packed);
  let waiting = await source.next();
  let isTaken = false;
  let idleStepsLeft = 0;
  function* input(): Generator<Uint8Array> {
    while (!waiting.done) {
      isTaken = true;
      idleStepsLeft = waiting.value.length;
      yield waiting.value;
    }
  }

  const output = decoder.decodeStreaming(input());
  for (;;) {
    let step: IteratorResult<Uint8Array>;
    try {
      step = output.next();
    } catch {
      throw cutShort();
    }
    if (step.done) return;
    if (step.value.length > 0) yield step.value;
    // It reports no error, but stops taking input. An empty step that is sound takes a byte or more.
    else if (idleStepsLeft-- === 0) throw damaged("or was packed with a window over 128 MiB");
    if (isTaken as boolean) waiting = await source.next();
    isTaken = false;
  }
}

async function* nonEmpty(chunks: Chunks): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of chunks) if (chunk.length > 0) yield chunk;
}

const xzMagic = Buffer.from("\xfd7zX", "latin1");

/**
 * The library ends with the first stream and does not say where that was. So the input is cut
 * wherever a stream could begin, and after a stream, the next such piece begins the next one.
 */
async function* unxz(packed: Chunks): AsyncGenerator<Uint8Array> {
  const { XzReadableStream } = await import("xz-decompress");
  const pieces = cutBefore(xzMagic, packed);
  for (let next = await pieces.next(); !next.done; next = await pieces.next()) {
    // Streams may be padded with zeros.
    if (next.value.every((byte) => byte === 0)) continue;
    let first: Uint8Array | undefined = next.value;
    let hasRunOut = false;
    const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
      const piece = first ?? (await pieces.next()).value;
      first = undefined;
      hasRunOut = !piece;
      if (piece) controller.enqueue(piece);
      else controller.close();
    };
    // With no room in its queue, the input is read only as far as it is used.
    const input = new ReadableStream<Uint8Array>({ pull }, { highWaterMark: 0 });
    const reader = new XzReadableStream(input).getReader();
    const explain = (error: unknown): never => {
      if (error instanceof ExtractionError) throw error;
      throw hasRunOut ? cutShort() : damaged("or was packed with a rare filter or checksum");
    };
    for (let step; !(step = await reader.read().catch(explain)).done;) yield step.value;
  }
}

async function* cutBefore(marker: Buffer, chunks: Chunks): AsyncGenerator<Uint8Array, undefined> {
  for await (const chunk of nonEmpty(chunks)) {
    let rest = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    for (let at; (at = rest.indexOf(marker, 1)) > 0; rest = rest.subarray(at)) {
      yield rest.subarray(0, at);
    }
    yield rest;
  }
}
