/**
 * A thread that a worker calls synchronously, for the libraries that parse and unpack files.
 *
 * Workers read and search without an event loop, but those libraries are asynchronous. A hostile
 * file can also make one spin for ever or fill its memory, and only ending its thread cures that.
 * So each runs in a thread of its own, which starts on first use, and the worker blocks on it:
 *
 *     serve(async (path, job) => { job.emit(await firstPageOf(path)); });   // in the helper
 *     for (const page of helper.ask(path, beat)) search(page);              // in the worker
 *
 * The helper runs a few items ahead, so unpacking and searching overlap in bounded memory.
 */
import { resolve } from "node:path";
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
  workerData,
} from "node:worker_threads";
import { ExtractionError } from "../../../src/extract/errors";

/** The counters that the two threads share, by their index. */
const [sent, received, steps, abandoned] = [0, 1, 2, 3];

export const itemsAhead = 4;
const pollTime = 100;
/** WebAssembly never gives memory back, so an idle helper is ended. */
const idleTime = 30_000;

type Reply<Item> =
  { item: Item } | { failure: Pick<ExtractionError, "kind" | "message"> } | { isDone: true };

interface Link {
  port: MessagePort;
  counters: Int32Array;
}

export class HelperThread<Request, Item> {
  private running?: Link & { thread: Worker };
  private answer?: Generator<Item, void>;
  private idleTimer?: NodeJS.Timeout;

  /** `script` is a bundle beside this one. `longestStall` is in milliseconds. */
  constructor(
    private readonly script: string,
    private readonly longestStall = 10_000,
  ) {}

  /**
   * The items that the helper emits for a request. It throws an `ExtractionError` if the helper
   * fails or stalls, and whatever `beat` throws. A new request abandons the one before it.
   */
  ask(request: Request, beat: () => void): Generator<Item, void> {
    this.answer?.return();
    return (this.answer = this.items(request, beat));
  }

  private *items(request: Request, beat: () => void): Generator<Item, void> {
    clearTimeout(this.idleTimer);
    const link = (this.running ??= this.start());
    Atomics.store(link.counters, abandoned, 0);
    link.port.postMessage(request);
    let reply: Reply<Item> | undefined;
    try {
      while ("item" in (reply = this.receive(link, beat))) yield reply.item;
    } finally {
      // The caller may have stopped early. Winding the job down is cheaper than a new thread.
      Atomics.store(link.counters, abandoned, 1);
      while (this.running === link && reply && "item" in reply) reply = this.receive(link, beat);
      // A library that failed may be in any state.
      if (reply && "failure" in reply) this.stop();
      this.idleTimer = setTimeout(() => this.stop(), idleTime).unref();
    }
    if (reply && "failure" in reply)
      throw new ExtractionError(reply.failure.kind, reply.failure.message);
  }

  private receive({ port, counters }: Link, beat: () => void): Reply<Item> {
    try {
      // Counting polls, and not reading a clock, keeps a suspended laptop from looking like a stall.
      for (let stalled = 0; stalled < this.longestStall;) {
        beat();
        const stepsBefore = Atomics.load(counters, steps);
        const taken = Atomics.load(counters, received);
        Atomics.wait(counters, sent, taken, pollTime);
        if (Atomics.load(counters, sent) !== taken) {
          Atomics.add(counters, received, 1);
          Atomics.notify(counters, received);
          return receiveMessageOnPort(port)?.message as Reply<Item>;
        }
        stalled = Atomics.load(counters, steps) === stepsBefore ? stalled + pollTime : 0;
      }
      const limit = `${this.longestStall / 1000} s`;
      throw new ExtractionError("unreadable", `it was given up after ${limit} without progress`);
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  private start(): Link & { thread: Worker } {
    const { port1, port2 } = new MessageChannel();
    const counters = new Int32Array(new SharedArrayBuffer(4 * Int32Array.BYTES_PER_ELEMENT));
    const thread = new Worker(resolve(__dirname, this.script), {
      workerData: { port: port2, counters } satisfies Link,
      transferList: [port2],
      resourceLimits: { maxOldGenerationSizeMb: 2048 },
    });
    // A helper that dies sends nothing more, and is reported as a stall.
    thread.on("error", () => undefined).unref();
    return { thread, port: port1, counters };
  }

  private stop(): void {
    void this.running?.thread.terminate();
    this.running = undefined;
  }
}

/** What the helper's code can do while it answers a request. */
export interface Job<Item> {
  /** Sends an item. It waits if the worker is far behind. */
  emit(item: Item): void;
  /** Shows that the job is getting somewhere. */
  progress: () => void;
  /** Nobody wants more items, so the job should end soon. */
  readonly isAbandoned: boolean;
}

/** A library's chatter must not reach the standard output, which may carry a protocol. */
export function silenceConsole(): void {
  console.log = console.warn = console.error = () => undefined;
}

/** Makes the current thread a helper. A `Request` is whatever its `HelperThread` is asked. */
export function serve<Item>(answer: (request: never, job: Job<Item>) => Promise<void>): void {
  const { port, counters } = workerData as Link;
  silenceConsole();

  const send = (reply: Reply<Item>): void => {
    port.postMessage(reply);
    const count = Atomics.add(counters, sent, 1) + 1;
    Atomics.notify(counters, sent);
    // The wake-up for an earlier item can come late.
    while (count - Atomics.load(counters, received) >= itemsAhead)
      Atomics.wait(counters, received, count - itemsAhead);
  };
  const job: Job<Item> = {
    emit: (item) => send({ item }),
    progress: () => void Atomics.add(counters, steps, 1),
    get isAbandoned() {
      return Atomics.load(counters, abandoned) === 1;
    },
  };
  port.on("message", (request: unknown) => {
    answer(request as never, job).then(
      () => send({ isDone: true }),
      (error: unknown) => {
        const { kind, message } = ExtractionError.from(error);
        send({ failure: { kind, message } });
      },
    );
  });
}
