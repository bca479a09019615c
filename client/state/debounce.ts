/**
 * Waits for a burst of events to end before acting on it. Some bursts never end, such as the
 * writes to a busy log, so every wait has a limit.
 */

/** In milliseconds. */
export interface DebounceTimes {
  /** The pause that ends a burst. */
  quiet: number;
  /** The longest time from a burst's first event to the action. */
  longest: number;
}

export class Debounce {
  private quietTimer?: ReturnType<typeof setTimeout>;
  private longestTimer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly action: () => void,
    private readonly times: DebounceTimes,
  ) {}

  trigger(): void {
    clearTimeout(this.quietTimer);
    this.quietTimer = setTimeout(() => this.act(), this.times.quiet);
    this.longestTimer ??= setTimeout(() => this.act(), this.times.longest);
  }

  cancel(): void {
    clearTimeout(this.quietTimer);
    clearTimeout(this.longestTimer);
    this.quietTimer = this.longestTimer = undefined;
  }

  private act(): void {
    this.cancel();
    this.action();
  }
}
