/**
 * The entry of every worker thread. It stands above the layers, since it joins their tables of
 * tasks. A task takes plain data and a `Monitor`, and returns plain data or a promise of it.
 */
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { parentPort, workerData } from "node:worker_threads";
import { UserError } from "../src/base/errors";
import { fileTasks } from "./files/sweep";
import { indexTasks } from "./indexing/tasks";
import { Monitor } from "./workers/monitor";
import type { TaskTable } from "./workers/pool";
import { mapTasks } from "./workers/tasks/map";
import { scanTasks } from "./workers/tasks/scan";
import { textTasks } from "./workers/tasks/text";
import type { TaskCall, TaskReply } from "./workers/thread";

const tasks: TaskTable = { ...fileTasks, ...indexTasks, ...mapTasks, ...scanTasks, ...textTasks };

/** A collection takes a few milliseconds, which is little after a task of this many. */
const longTask = 150;

const monitor = new Monitor(workerData as SharedArrayBuffer);

parentPort?.on("message", (call: TaskCall) => void answer(call));

async function answer({ name, request }: TaskCall): Promise<void> {
  const started = performance.now();
  try {
    monitor.beat();
    const result = await tasks[name](request as never, monitor);
    // A typed array, or an index in one buffer, is handed over and not copied.
    send({ result }, hasBuffer(result) ? [result.buffer] : []);
  } catch (error) {
    send({ error: error as Error, isForUser: error instanceof UserError });
  }
  if (performance.now() - started > longTask) setImmediate(collectGarbage);
}

function send(reply: TaskReply, handedOver: ArrayBuffer[] = []): void {
  parentPort?.postMessage(reply, handedOver);
}

function hasBuffer(result: unknown): result is { buffer: ArrayBuffer } {
  return typeof result === "object" && result !== null && "buffer" in result;
}

let collect: (() => void) | undefined;

/** Long tasks leave large buffers behind a small heap, which V8 sees no reason to collect. */
function collectGarbage(): void {
  if (!collect) {
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("globalThis.gc") as typeof collect;
    // Under other flags than Node's own, new threads could not use its code cache.
    setFlagsFromString("--no-expose-gc");
  }
  collect?.();
}
