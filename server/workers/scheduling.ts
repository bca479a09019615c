/**
 * Sharing the main thread: long work runs in slices so that other requests get in, and upkeep runs
 * in the background a while after it is asked for.
 */
import { setImmediate } from "node:timers/promises";
import type { Interruptible } from "../../src/base/interruptible";

/** The caller's hold on a long request. */
export interface RequestContext {
  readonly signal: AbortSignal;
  /** Called every now and then. The `total` of a pipe is not known, and is less than `bytes`. */
  readonly onProgress?: (read: { bytes: number; total: number }) => void;
}

/** The longest that other requests wait for the main thread, give or take one step. */
const sliceTime = 2;

/** Runs long work on the main thread, letting other requests and cancellations in. */
export async function runPaced<Result>(
  steps: Interruptible<Result>,
  context?: RequestContext,
): Promise<Result> {
  for (let deadline = performance.now() + sliceTime; ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() < deadline) continue;
    await setImmediate();
    // Thrown inside, so that the work can let go of what it holds.
    if (context?.signal.aborted) steps.throw(context.signal.reason);
    deadline = performance.now() + sliceTime;
  }
}

/** Acts soon after it is asked to, but not before `first` milliseconds, and then at intervals. */
export class Throttle {
  private nextAt: number;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly action: () => void,
    private readonly times: { first: number; interval: number },
  ) {
    this.nextAt = performance.now() + times.first;
  }

  request(): void {
    if (this.nextAt === Infinity) return;
    this.timer ??= setTimeout(() => this.act(), Math.max(0, this.nextAt - performance.now()));
  }

  stop(): void {
    this.nextAt = Infinity;
    clearTimeout(this.timer);
  }

  private act(): void {
    const started = performance.now();
    this.action();
    // A costly action is taken less often, so that it never takes over the thread.
    const now = performance.now();
    this.nextAt = now + Math.max(this.times.interval, 10 * (now - started));
    this.timer = undefined;
  }
}

/** Work that runs a while after it is asked for, one run at a time. */
export class BackgroundJob {
  private timer?: NodeJS.Timeout;
  private controller?: AbortController;
  /** The delay of a request that came during a run. */
  private again?: number;

  constructor(
    private readonly work: (signal: AbortSignal) => Promise<void>,
    private readonly events: { onChange: () => void; onError: (error: unknown) => void },
  ) {}

  get isBusy(): boolean {
    return this.timer !== undefined || this.controller !== undefined;
  }

  /** Requests that come before the run starts share it. */
  schedule(delay: number): void {
    if (this.controller) this.again = Math.min(this.again ?? delay, delay);
    else this.timer ??= setTimeout(() => void this.run(), delay);
    this.events.onChange();
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = this.again = undefined;
    this.controller?.abort();
    this.events.onChange();
  }

  private async run(): Promise<void> {
    this.timer = undefined;
    const { signal } = (this.controller = new AbortController());
    try {
      await this.work(signal);
    } catch (error) {
      if (!signal.aborted) this.events.onError(error);
    }
    const { again } = this;
    this.controller = this.again = undefined;
    if (again === undefined) this.events.onChange();
    else this.schedule(again);
  }
}
