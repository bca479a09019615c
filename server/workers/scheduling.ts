import { setImmediate } from "node:timers/promises";
import type { Interruptible } from "../../src/base/interruptible";
import type { RequestContext } from "./request-context";

/** The longest that other requests wait for the main thread, give or take one step. */
const sliceTime = 5;

/** Runs long work on the main thread, letting other requests and cancellations in. */
export async function runPaced<Result>(
  steps: Interruptible<Result>,
  job?: RequestContext,
): Promise<Result> {
  for (let deadline = performance.now() + sliceTime; ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() < deadline) continue;
    await setImmediate();
    job?.signal.throwIfAborted();
    deadline = performance.now() + sliceTime;
  }
}
