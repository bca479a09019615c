/**
 * Long work as a generator that yields between short steps. Whoever runs it can then cancel it,
 * show that it makes progress, or let other work in.
 */
export type Interruptible<Result> = Generator<undefined, Result, undefined>;

export function runToEnd<Result>(steps: Interruptible<Result>, betweenSteps?: () => void): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    betweenSteps?.();
  }
}
