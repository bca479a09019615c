import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

let collect: (() => void) | undefined;

/** Long tasks leave large buffers behind a small heap, which V8 sees no reason to collect. */
export function collectGarbage(): void {
  if (!collect) {
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("globalThis.gc") as typeof collect;
    // Under other flags than Node's own, new threads could not use its code cache.
    setFlagsFromString("--no-expose-gc");
  }
  collect?.();
}
