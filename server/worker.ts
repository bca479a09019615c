/** The entry of every worker thread. */
import { Transfer, worker } from "workerpool";
import { collectGarbage } from "./garbage";
import { Monitor } from "./monitor";
import { type Tasks, tasks } from "./tasks/tasks";

/** A collection takes a few milliseconds, which is little after a task of this many. */
const longTask = 150;

worker({
  run(name: keyof Tasks, request: never, monitorBuffer: SharedArrayBuffer): unknown {
    const monitor = new Monitor(monitorBuffer);
    monitor.beat();
    const started = performance.now();
    const result = tasks[name](request, monitor);
    if (performance.now() - started > longTask) setImmediate(collectGarbage);
    // An index is handed over, not copied.
    return result && "buffer" in result ? new Transfer(result, [result.buffer]) : result;
  },
});
