/**
 * Worker threads, and how a task on one is cancelled, watched and retried. The pool knows its tasks
 * only by their types: `server/worker.ts` has the code.
 *
 *     const { hits } = await workers.run("scan", request, { signal });
 *
 * A burst of work gets a thread for each core, and all but a few end soon after, so memory at rest
 * is the same on any machine. A task goes to the thread that worked last, whose code is compiled.
 * Those two are why this is no library's pool.
 */
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { UserError } from "../../src/base/errors";
import type { Monitor } from "./monitor";
import { type TaskCall, Thread, ThreadEndedError } from "./thread";

/** How many tasks one request keeps running. More threads would cost more memory than they save time. */
export const concurrency = Math.min(availableParallelism(), 6);

const watchInterval = 100;
const longestStall = 2000;
/** A cancelled task that has not stopped by then is stuck, and its thread is ended. */
const cancellationGrace = 250;

/** Tasks by name. Their requests and results are copied between threads, so they are plain data. */
export type TaskTable = Record<string, (request: never, monitor: Monitor) => unknown>;

export interface PoolOptions {
  mostThreads: number;
  /** How many stay, however long they are idle. */
  keptThreads: number;
  /** The others end after this many milliseconds in which no task ran. */
  idleTime: number;
  script?: string;
}

export interface RunOptions {
  signal?: AbortSignal;
  /** The task runs a user's regular expression, and is stopped if it stalls. */
  isWatched?: boolean;
  /** The task uses up its input, so it cannot be tried again. */
  isOnce?: boolean;
  onProgress?: (bytesDone: number) => void;
}

export class Workers<Tasks extends TaskTable> {
  private readonly busy = new Set<Thread>();
  /** The one that worked last is at the end. */
  private readonly idle: Thread[] = [];
  /** Wakes the tasks that wait for a thread, oldest first. */
  private readonly waiting: (() => void)[] = [];
  private idleTimer?: NodeJS.Timeout;
  private stops = 0;

  constructor(private readonly options: PoolOptions) {}

  /** If the thread dies, tries once more on a new one. */
  async run<Name extends keyof Tasks & string>(
    name: Name,
    request: Parameters<Tasks[Name]>[0],
    options: RunOptions = {},
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const { stops } = this;
    const attempt = (): Promise<unknown> => this.attempt({ name, request }, options, stops);
    return (await attempt().catch((error: unknown) => {
      if (error instanceof ThreadEndedError && !options.isOnce) return attempt();
      throw error;
    })) as Awaited<ReturnType<Tasks[Name]>>;
  }

  /** Starts the threads that a request is about to need, beside the main one. */
  warmUp(): void {
    const wanted = Math.min(Math.max(1, concurrency - 1), this.options.mostThreads);
    while (this.busy.size + this.idle.length < wanted) this.idle.unshift(this.newThread());
    this.restLater();
  }

  /** Gives back the spare threads' memory now, unless some are at work. */
  async rest(): Promise<void> {
    if (this.busy.size > 0) return;
    const spare = this.idle.splice(0, this.idle.length - this.options.keptThreads);
    await Promise.all(spare.map((thread) => thread.end()));
  }

  /** Ends every thread, and fails the tasks that run or wait. */
  async stop(): Promise<void> {
    this.stops++;
    for (const wake of this.waiting.splice(0)) wake();
    await Promise.all([...this.idle.splice(0), ...this.busy].map((thread) => thread.end()));
  }

  private async attempt(call: TaskCall, options: RunOptions, stops: number): Promise<unknown> {
    while (this.busy.size >= this.options.mostThreads && stops === this.stops) {
      await new Promise<void>((wake) => this.waiting.push(wake));
    }
    if (options.signal?.aborted) this.waiting.shift()?.();
    options.signal?.throwIfAborted();
    if (stops !== this.stops) throw new Error("The worker threads were stopped.");
    const thread = this.idle.pop() ?? this.newThread();
    this.busy.add(thread);
    const task = thread.run(call).finally(() => this.release(thread));
    return supervise(thread, task, options);
  }

  private newThread(): Thread {
    return new Thread(this.options.script ?? join(__dirname, "worker.js"));
  }

  private release(thread: Thread): void {
    this.busy.delete(thread);
    if (!thread.hasEnded) this.idle.push(thread);
    this.waiting.shift()?.();
    this.restLater();
  }

  private restLater(): void {
    this.idleTimer ??= setTimeout(() => void this.rest(), this.options.idleTime).unref();
    this.idleTimer.refresh();
  }
}

/** Settles as `task` does, or as soon as it is cancelled or stalls. */
async function supervise(
  thread: Thread,
  task: Promise<unknown>,
  { signal, isWatched, onProgress }: RunOptions,
): Promise<unknown> {
  const { monitor } = thread;
  let interrupt: (reason: unknown) => void;
  const interrupted = new Promise<never>((_, reject) => (interrupt = reject));
  interrupted.catch(() => {
    const ending = setTimeout(() => void thread.end(), cancellationGrace).unref();
    return task.catch(() => undefined).then(() => clearTimeout(ending));
  });
  const cancel = (reason: unknown): void => {
    monitor.cancel();
    interrupt(reason);
  };
  const onAbort = (): void => cancel(signal?.reason);
  signal?.addEventListener("abort", onAbort);

  let last = { beats: 0, time: 0 };
  const watch = setInterval(() => {
    onProgress?.(monitor.bytesDone);
    const now = { beats: monitor.beats, time: performance.now() };
    if (now.beats === 0 || now.beats !== last.beats || monitor.isWaiting) last = now;
    else if (isWatched && now.time - last.time >= longestStall) cancel(stalled());
  }, watchInterval);
  try {
    return await Promise.race([task, interrupted]);
  } finally {
    clearInterval(watch);
    signal?.removeEventListener("abort", onAbort);
  }
}

function stalled(): UserError {
  return new UserError(
    "The regular expression was stopped after 2 s without progress. " +
      "Nested repetition, as in (a+)+, is the usual cause.",
  );
}

/** Runs `work` on each batch that `next` gives, in some lanes at once. One failure ends all. */
export async function concurrently<Batch>(
  next: () => Batch | undefined,
  work: (batch: Batch, signal: AbortSignal) => Promise<void>,
  outer: AbortSignal,
  lanes = concurrency,
): Promise<void> {
  outer.throwIfAborted();
  const controller = new AbortController();
  const abort = (): void => controller.abort(outer.reason);
  outer.addEventListener("abort", abort);
  const lane = async (): Promise<void> => {
    for (let batch = next(); batch; batch = next()) await work(batch, controller.signal);
  };
  try {
    await Promise.all(Array.from({ length: lanes }, lane));
  } catch (error) {
    abort();
    throw error;
  } finally {
    outer.removeEventListener("abort", abort);
  }
}
