/** The caller's hold on a long request. */
export interface RequestContext {
  readonly signal: AbortSignal;
  /** From 0 to 1, every now and then once it has taken a while. */
  readonly onProgress?: (fraction: number) => void;
}
