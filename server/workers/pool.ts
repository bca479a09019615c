/**
 * Worker threads, and how a task on one is cancelled, watched and retried. The pool knows its tasks
 * only by their types: `server/worker.ts` has the code.
 *
 *     const { hits } = await workers.run("scan", request, { signal });
 */
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { type Pool, pool } from "workerpool";
import { UserError } from "../../src/base/errors";
import { Monitor } from "./monitor";

/** How many tasks one search or one build keeps running. */
export const concurrency = Math.min(availableParallelism(), 8);

const watchInterval = 100;
const longestStall = 2000;
/** A cancelled task that has not stopped by then is stuck, and its worker is ended. */
const cancellationGrace = 250;

/** Tasks by name. Their requests and results are copied between threads, so they are plain data. */
export type TaskTable = Record<string, (request: never, monitor: Monitor) => unknown>;

export interface RunOptions {
  signal?: AbortSignal;
  /** The task runs a user's regular expression, and is stopped if it stalls. */
  isWatched?: boolean;
  onProgress?: (bytesDone: number) => void;
}

/** A pool of threads that start when there is work, and end after a while without any. */
export class Workers<Tasks extends TaskTable> {
  private pool?: Pool;
  private running = 0;
  private idleTimer?: NodeJS.Timeout;

  constructor(
    private readonly options: { maxWorkers: number; idleTime: number; script?: string },
  ) {}

  /** If the worker dies, tries once more on a new one. */
  async run<Name extends keyof Tasks & string>(
    name: Name,
    request: Parameters<Tasks[Name]>[0],
    options: RunOptions = {},
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    clearTimeout(this.idleTimer);
    this.running++;
    try {
      return (await this.attempt(name, request, options).catch((error: unknown) => {
        if (error instanceof UserError || !this.pool) throw error;
        return this.attempt(name, request, options);
      })) as Awaited<ReturnType<Tasks[Name]>>;
    } finally {
      if (--this.running === 0) {
        this.idleTimer = setTimeout(() => void this.stop(), this.options.idleTime).unref();
      }
    }
  }

  /** Starts the threads that a search will need, while its first task runs. */
  warmUp(): void {
    const threads = this.started();
    // Listing its methods is the least that a thread can be asked.
    for (let lane = 1; lane < concurrency; lane++) threads.exec("methods").catch(() => undefined);
  }

  /** Gives back the threads' memory now, unless they are at work. */
  async rest(): Promise<void> {
    if (this.running === 0) await this.stop();
  }

  async stop(): Promise<void> {
    const stopping = this.pool;
    this.pool = undefined;
    await stopping?.terminate(true);
  }

  private async attempt(name: string, request: unknown, options: RunOptions): Promise<unknown> {
    const { signal, isWatched, onProgress } = options;
    signal?.throwIfAborted();
    const monitor = new Monitor();
    const task = this.started().exec("run", [name, request, monitor.buffer]);
    const { promise: interrupted, reject } = withReject();
    const interrupt = (reason: unknown): void => {
      monitor.cancel();
      setTimeout(() => {
        if (task.pending) void task.cancel();
      }, cancellationGrace).unref();
      reject(reason);
    };
    const onAbort = (): void => interrupt(signal?.reason);
    signal?.addEventListener("abort", onAbort);

    let last = { beats: 0, time: 0 };
    const watch = setInterval(() => {
      onProgress?.(monitor.bytesDone);
      const now = { beats: monitor.beats, time: performance.now() };
      if (now.beats === 0 || now.beats !== last.beats || monitor.isWaiting) last = now;
      else if (isWatched && now.time - last.time >= longestStall) interrupt(stalled());
    }, watchInterval);
    try {
      return await Promise.race([task, interrupted]);
    } finally {
      clearInterval(watch);
      signal?.removeEventListener("abort", onAbort);
    }
  }

  private started(): Pool {
    const { maxWorkers, script = join(__dirname, "worker.js") } = this.options;
    return (this.pool ??= pool(script, {
      maxWorkers,
      workerType: "thread",
      workerTerminateTimeout: 50,
      // A worker's garbage is text just read. A small nursery keeps it out of resident memory.
      workerThreadOpts: { resourceLimits: { maxYoungGenerationSizeMb: 3 } },
    }));
  }
}

function stalled(): UserError {
  return new UserError(
    "The regular expression was stopped after 2 s without progress. " +
      "Nested repetition, as in (a+)+, is the usual cause.",
  );
}

function withReject(): { promise: Promise<never>; reject: (reason: unknown) => void } {
  let reject: (reason: unknown) => void = () => undefined;
  const promise = new Promise<never>((_, rejecter) => (reject = rejecter));
  return { promise, reject };
}

/** Runs `work` on each batch that `next` gives, `concurrency` at a time. One failure ends all. */
export async function concurrently<Batch>(
  next: () => Batch | undefined,
  work: (batch: Batch, signal: AbortSignal) => Promise<void>,
  outer: AbortSignal,
): Promise<void> {
  outer.throwIfAborted();
  const controller = new AbortController();
  const abort = (): void => controller.abort(outer.reason);
  outer.addEventListener("abort", abort);
  const lane = async (): Promise<void> => {
    for (let batch = next(); batch; batch = next()) await work(batch, controller.signal);
  };
  try {
    await Promise.all(Array.from({ length: concurrency }, lane));
  } catch (error) {
    abort();
    throw error;
  } finally {
    outer.removeEventListener("abort", abort);
  }
}
