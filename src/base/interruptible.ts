/**
 * Long work as a generator that yields between short steps. Whoever runs it can then cancel it,
 * show that it makes progress, or let other work in. So other code may run at every `yield`, and
 * a buffer that is shared within the thread must not be relied on across one.
 */

export type Interruptible<Result> = Generator<undefined, Result, undefined>;

/** Does all the work now. `betweenSteps` may throw to cancel it. */
export function runToEnd<Result>(steps: Interruptible<Result>, betweenSteps?: () => void): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    betweenSteps?.();
  }
}
