/** One worker thread as the main thread sees it, and the messages that pass between the two. */
import { Worker } from "node:worker_threads";
import { UserError } from "../../src/base/errors";
import { Monitor } from "./monitor";

export interface TaskCall {
  name: string;
  request: unknown;
}

/** An error loses its class on the way, so the reply says whether it is for the user. */
export type TaskReply = { result: unknown } | { error: Error; isForUser: boolean };

/** The thread ended under its task, which is no fault of the task's, unless it happens again. */
export class ThreadEndedError extends Error {}

/** It runs one task at a time, and keeps the process alive only while it does. */
export class Thread {
  readonly monitor = new Monitor();
  hasEnded = false;
  private readonly worker: Worker;
  private settle?: (reply: TaskReply) => void;

  constructor(script: string) {
    this.worker = new Worker(script, {
      workerData: this.monitor.buffer,
      // A worker's garbage is text just read. A small nursery keeps it out of resident memory.
      resourceLimits: { maxYoungGenerationSizeMb: 3 },
    });
    this.worker
      .on("message", (reply: TaskReply) => this.settle?.(reply))
      .on("error", (error) => this.ended(error.message))
      .on("exit", (status) => this.ended(`status ${status}`))
      .unref();
  }

  async run(call: TaskCall): Promise<unknown> {
    if (this.hasEnded) throw new ThreadEndedError("A worker thread ended before its task.");
    this.monitor.reset();
    this.worker.postMessage(call);
    this.worker.ref();
    const reply = await new Promise<TaskReply>((resolve) => (this.settle = resolve));
    this.settle = undefined;
    this.worker.unref();
    if ("result" in reply) return reply.result;
    throw reply.isForUser ? new UserError(reply.error.message) : reply.error;
  }

  async end(): Promise<void> {
    this.ended("it was stopped");
    await this.worker.terminate();
  }

  private ended(cause: string): void {
    this.hasEnded = true;
    const error = new ThreadEndedError(`A worker thread ended: ${cause}.`);
    this.settle?.({ error, isForUser: false });
  }
}
