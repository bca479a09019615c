/** How the main thread and a busy worker thread keep in touch, through shared memory. */

const [cancelled, heartbeat, kibibytes, waiting] = [0, 1, 2, 3];

/**
 * A few integers that a task shares with the main thread. A busy worker hears no messages, so this
 * is how it learns of a cancellation, and how it shows that it is getting somewhere.
 */
export class Monitor {
  private readonly cells: Int32Array;

  /** `onBytesDone` is for work on the main thread, which nobody else can watch meanwhile. */
  constructor(
    readonly buffer = new SharedArrayBuffer(16),
    private readonly onBytesDone?: (bytes: number) => void,
  ) {
    this.cells = new Int32Array(buffer);
  }

  /** The task calls this between steps. Throws once it is cancelled. */
  readonly beat = (): void => {
    if (Atomics.load(this.cells, cancelled)) throw new Error("The task was cancelled.");
    Atomics.add(this.cells, heartbeat, 1);
  };

  /** 0 until the task has started. */
  get beats(): number {
    return Atomics.load(this.cells, heartbeat);
  }

  /** The task waits for input, so a lack of beats is no stall. */
  get isWaiting(): boolean {
    return Atomics.load(this.cells, waiting) === 1;
  }

  /** The task wraps in this a call that blocks for as long as another program likes. */
  whileWaiting<Result>(block: () => Result): Result {
    Atomics.store(this.cells, waiting, 1);
    try {
      return block();
    } finally {
      Atomics.add(this.cells, heartbeat, 1);
      Atomics.store(this.cells, waiting, 0);
    }
  }

  get bytesDone(): number {
    return 1024 * Atomics.load(this.cells, kibibytes);
  }

  addBytesDone(bytes: number): void {
    Atomics.add(this.cells, kibibytes, Math.round(bytes / 1024));
    this.onBytesDone?.(this.bytesDone);
  }

  /** Makes it ready for its thread's next task. */
  reset(): void {
    this.cells.fill(0);
  }

  cancel(): void {
    Atomics.store(this.cells, cancelled, 1);
  }
}
