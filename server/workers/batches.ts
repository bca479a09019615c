/** Spreads the files of one request over the worker threads, a batch to a task. */
import type { SizedInput } from "../files/inputs";
import { concurrently, concurrency, type RunOptions } from "./pool";
import type { RequestContext } from "./scheduling";

/** Batches start large, to make a message's cost small, and shrink so that the threads end together. */
const batchBytes = { least: 2 << 20, most: 32 << 20 };
const batchFiles = 2048;

export interface BatchPlan<Item> {
  /** In the order in which they should be read. */
  inputs: Item[];
  /** False once this input, and so every later one, is not needed. */
  isNeeded?: (input: Item) => boolean;
  /** How many inputs may well be enough. No more are started until those are done. */
  likelyEnough?: number;
  isWatched: boolean;
}

/** Feeds inputs to workers in batches, and reports progress by bytes. */
export async function inBatches<Item extends SizedInput>(
  { inputs, isNeeded = () => true, likelyEnough = Infinity, isWatched }: BatchPlan<Item>,
  context: RequestContext,
  work: (batch: Item[], options: RunOptions) => Promise<void>,
): Promise<void> {
  let next = 0;
  const firstRound = Math.min(likelyEnough, inputs.length);
  let stop = firstRound;
  const total = sizeOf(inputs);
  let left = total;
  const nextBatch = (): Item[] | undefined => {
    const first = next;
    const fairShare = Math.ceil(Math.max(first, firstRound) / concurrency);
    const end = Math.min(stop, first + Math.min(fairShare, batchFiles));
    const wanted = Math.min(Math.max(left / (4 * concurrency), batchBytes.least), batchBytes.most);
    for (const rest = left - wanted; next < end && left > rest && isNeeded(inputs[next]);) {
      left -= inputs[next++].size;
    }
    return next > first ? inputs.slice(first, next) : undefined;
  };

  let done = 0;
  const run = async (batch: Item[], signal: AbortSignal): Promise<void> => {
    let counted = 0;
    const onProgress = (bytes: number): void => {
      done += bytes - counted;
      counted = bytes;
      context.onProgress?.({ bytes: done, total });
    };
    const isOnce = batch.some(({ pipe }) => pipe !== undefined);
    await work(batch, { signal, isWatched, isOnce, onProgress });
    if (!isOnce) onProgress(sizeOf(batch));
  };
  await concurrently(nextBatch, run, context.signal);
  stop = inputs.length;
  if (next < stop && isNeeded(inputs[next])) await concurrently(nextBatch, run, context.signal);
}

export function sizeOf(inputs: SizedInput[]): number {
  return inputs.reduce((sum, { size }) => sum + size, 0);
}
