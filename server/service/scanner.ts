/**
 * Reads the files of one search, on whichever thread is soonest done.
 *
 * A worker takes as long to start as reading a thousand files, and its code is compiled apart from the
 * main thread's. So the main thread does little work alone, and its share of any more. What turns out to
 * be slow there is deferred to a worker: a large file, one that needs a parser or an unpacker, and a
 * regular expression that could run away, which only the end of its thread can stop.
 */
import { hasRegex, type Query, usesFunctions } from "../../src/query/query";
import { compareSortKeys } from "../../src/search/hits";
import type { Reading, SizedInput } from "../files/inputs";
import type { CandidateFile } from "../indexing/candidates";
import { type BatchPlan, inBatches, sizeOf } from "../workers/batches";
import { Monitor } from "../workers/monitor";
import type { RunOptions } from "../workers/pool";
import { type RequestContext, runPaced } from "../workers/scheduling";
import {
  type ScanInput,
  type ScanOutcome,
  type ScanRequest,
  scanSteps,
} from "../workers/tasks/scan";
import type { Resources } from "./resources";

/** Opening a file takes as long as scanning this many bytes. */
const bytesPerFile = 16 << 10;
const littleWork = 48 << 20;
/** So many files tell whether an earlier search has parsed most of them. */
const sampleFiles = 24;
/** Other requests wait while the main thread reads one file. */
const largestBetweenRequests = 4 << 20;
const noLimits: Reading = {};

type Plan = Omit<BatchPlan<CandidateFile>, "isWatched">;

/** The search that the files are read for. */
export interface ScanClient {
  query: Query;
  /** The task for these inputs, given what has been found by now. */
  requestFor(inputs: ScanInput[]): ScanRequest;
  take(outcome: ScanOutcome): void;
}

export class Scanner {
  private readonly isWatched: boolean;
  private readonly parses: boolean;

  constructor(
    private readonly client: ScanClient,
    private readonly resources: Resources,
    private readonly context: RequestContext,
  ) {
    this.isWatched = hasRegex(client.query.terms);
    this.parses = usesFunctions(client.query);
  }

  /** `mayExtract`: some inputs may be archives or documents, whose cost is not their size. */
  async read(plan: Plan, mayExtract: boolean): Promise<void> {
    const { isWatched, context } = this;
    let { inputs } = plan;
    const total = sizeOf(inputs);
    const whole = {
      signal: context.signal,
      onProgress: (bytes: number) => context.onProgress?.({ bytes, total }),
    };
    if (!isWatched && !this.resources.isWatching && inputs.length === 1) {
      await this.readHere(inputs, whole, noLimits);
      return;
    }
    const isLittle = total + inputs.length * bytesPerFile <= littleWork && this.isParsed(inputs);
    if (isLittle && this.suitsHere(inputs)) inputs = await this.readHere(inputs, whole);
    else if (!mayExtract && !this.parses) inputs = await this.readShared(plan);
    const done = total - sizeOf(inputs);
    await inBatches(
      { ...plan, inputs, isWatched },
      { signal: context.signal, onProgress: ({ bytes }) => whole.onProgress(done + bytes) },
      (batch, options) => this.readInWorker(batch, options),
    );
  }

  async readInWorker(batch: CandidateFile[], options: RunOptions): Promise<void> {
    const { searchers } = this.resources;
    const { isWatched } = this;
    this.take(await searchers.run("scan", this.requestFor(batch), { ...options, isWatched }));
  }

  /** The main thread is one of the lanes, unless it defers much. Returns what no worker has taken on. */
  private async readShared(plan: Plan): Promise<CandidateFile[]> {
    const deferred: CandidateFile[] = [];
    let isHereFree = true;
    await inBatches(
      { ...plan, isWatched: this.isWatched },
      this.context,
      async (batch, options) => {
        if (!isHereFree || !this.suitsHere(batch))
          return this.readInWorker([...deferred.splice(0), ...batch], options);
        isHereFree = false;
        deferred.push(...(await this.readHere(batch, options)));
        isHereFree = deferred.length < batch.length / 4;
      },
    );
    return deferred.sort(compareSortKeys);
  }

  private get mostBytesHere(): number {
    return this.resources.isWatching ? largestBetweenRequests : littleWork;
  }

  /** A file's size may be a guess, so it is checked when the file is open. */
  private suitsHere(inputs: SizedInput[]): boolean {
    return inputs.every(
      ({ pipe, content }) => pipe === undefined && (content?.length ?? 0) <= this.mostBytesHere,
    );
  }

  /** Whether the functions that the query needs are mostly known. */
  private isParsed(inputs: SizedInput[]): boolean {
    const sample = this.parses ? inputs.slice(0, sampleFiles) : [];
    const known = sample.filter(({ name }) => this.resources.functions.get(name));
    return known.length >= sample.length / 2;
  }

  /** Returns the inputs that were deferred. */
  private async readHere(
    inputs: CandidateFile[],
    { signal = this.context.signal, onProgress }: RunOptions,
    limits: Reading = { onlyQuick: true, mostBytes: this.mostBytesHere },
  ): Promise<CandidateFile[]> {
    const request = this.requestFor(inputs);
    const reading = { ...request.reading, ...limits };
    const steps = scanSteps({ ...request, reading }, new Monitor(undefined, onProgress));
    const outcome = await runPaced(steps, { signal });
    this.take(outcome);
    const deferred = new Set(outcome.deferred);
    return inputs.filter(({ name }) => deferred.has(name));
  }

  private requestFor(inputs: CandidateFile[]): ScanRequest {
    const { functions } = this.resources;
    const withKnown = (input: CandidateFile): ScanInput => ({
      ...input,
      knownFunctions: functions.get(input.name),
    });
    return this.client.requestFor(this.parses ? inputs.map(withKnown) : inputs);
  }

  private take(outcome: ScanOutcome): void {
    for (const [name, known] of outcome.learned) this.resources.functions.set(name, known);
    this.client.take(outcome);
  }
}
