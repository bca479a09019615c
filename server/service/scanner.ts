/**
 * Reads the files of one search, on whichever thread is soonest done.
 *
 * A thread takes some 40 ms to start, and a message to one that sleeps about as long as reading a
 * few dozen files. So little work is done on the main thread, if it is sure to stay little. What
 * turns out to need a parser or an unpacker is deferred to the workers.
 */
import { hasRegex, type Query, usesFunctions } from "../../src/query/query";
import { typicalSize } from "../files/directory";
import type { SizedInput } from "../files/inputs";
import { statsAt } from "../files/stamp";
import type { CandidateFile } from "../indexing/candidates";
import { type BatchPlan, inBatches } from "../workers/batches";
import { Monitor } from "../workers/monitor";
import { concurrency, type RunOptions } from "../workers/pool";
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
/** From this many files on, a thread that is already there takes half of them. */
const worthSharing = 24;
/** Other requests wait while the main thread reads one file. */
const largestBetweenRequests = 4 << 20;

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
  async read(
    plan: Omit<BatchPlan<CandidateFile>, "isWatched">,
    mayExtract: boolean,
  ): Promise<void> {
    let { inputs } = plan;
    // A runaway regular expression can only be stopped by ending its thread.
    const { isWatched } = this;
    if (!isWatched && !this.resources.isWatching && inputs.length === 1) {
      await this.readHere(inputs, false);
      return;
    }
    if (!isWatched && this.isLittleWork(inputs)) {
      if (!mayExtract && !this.parses) return this.readShared(inputs);
      inputs = await this.readHere(inputs, true);
    }
    if (inputs.length === 0) return;
    return inBatches({ ...plan, inputs, isWatched }, this.context, (batch, options) =>
      this.readInWorker(batch, options),
    );
  }

  async readInWorker(batch: CandidateFile[], options: RunOptions): Promise<void> {
    const { searchers } = this.resources;
    const { isWatched } = this;
    this.take(await searchers.run("scan", this.requestFor(batch), { ...options, isWatched }));
  }

  private isLittleWork(inputs: SizedInput[]): boolean {
    const { isWatching: servesOthers, functions } = this.resources;
    if (inputs.length * bytesPerFile > littleWork) return false;
    if (inputs.some(({ pipe }) => pipe !== undefined)) return false;
    if (this.parses) {
      const first = inputs.slice(0, worthSharing);
      if (first.filter(({ name }) => functions.get(name)).length < first.length / 2) return false;
    }
    for (const input of inputs)
      if (input.size === typicalSize) input.size = statsAt(input.name)?.size ?? 0;
    if (servesOthers && inputs.some(({ size }) => size > largestBetweenRequests)) return false;
    return inputs.reduce((sum, { size }) => sum + size + bytesPerFile, 0) <= littleWork;
  }

  private async readShared(inputs: CandidateFile[]): Promise<void> {
    const { searchers } = this.resources;
    const isShared = inputs.length >= worthSharing && concurrency > 1 && searchers.hasIdleThread;
    const half = (parity: number): CandidateFile[] =>
      inputs.filter((_, index) => index % 2 === parity);
    await Promise.all([
      isShared && this.readInWorker(half(1), { signal: this.context.signal }),
      this.readHere(isShared ? half(0) : inputs, false),
    ]);
  }

  /** Returns the inputs that were deferred. */
  private async readHere(inputs: CandidateFile[], onlyKnown: boolean): Promise<CandidateFile[]> {
    const total = inputs.reduce((sum, { size }) => sum + size, 0);
    const monitor = new Monitor(undefined, (bytes) => this.context.onProgress?.({ bytes, total }));
    const request = this.requestFor(inputs);
    const reading = { ...request.reading, onlyKnown };
    const outcome = await runPaced(scanSteps({ ...request, reading }, monitor), this.context);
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
