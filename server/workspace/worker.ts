/** The entry of every worker thread. */
import { Transfer, worker } from "workerpool";
import { Monitor } from "./monitor";
import { type Tasks, tasks } from "./tasks/tasks";

worker({
  run(name: keyof Tasks, request: never, monitorBuffer: SharedArrayBuffer): unknown {
    const monitor = new Monitor(monitorBuffer);
    monitor.beat();
    const result = tasks[name](request, monitor);
    // An index is handed over, not copied.
    return result && "buffer" in result ? new Transfer(result, [result.buffer]) : result;
  },
});
