/**
 * One search over many files. They are read in the order of the best rank that each could have,
 * until the next cannot improve the results. An index only supplies those bounds: every result
 * comes from the text as it is now.
 */
import { formatOf } from "../../src/extract/extract";
import type { Searched } from "../../src/model/feedback";
import { outlineOf } from "../../src/query/outline";
import { hasRegex, type Query, usesFunctions } from "../../src/query/query";
import { compareSortKeys, type Hit, hitOf, TopResults } from "../../src/search/hits";
import { defaultLimit, floorOf, type Rank } from "../../src/search/ranking";
import { search } from "../../src/search/search";
import type { Note, Reading, SizedInput } from "../files/inputs";
import { type CandidateFile, candidatesIn } from "../indexing/candidates";
import { Shortlist } from "../indexing/shortlist";
import { concurrency } from "../workers/pool";
import { type RequestContext, runPaced, Throttle } from "../workers/scheduling";
import type {
  CountedHit,
  ScanInput,
  ScanOptions,
  ScanOutcome,
  ScanRequest,
} from "../workers/tasks/scan";
import { countSearched, type FileSet, inputOf, notesFor } from "./file-set";
import { readingFor, type Resources } from "./resources";
import { Scanner } from "./scanner";

export interface FileSearchOptions extends ScanOptions {
  /** Results in all. As users give it, 0 means all. */
  limit?: number;
  /** Results a file, likewise. */
  perFile?: number;
  /** The switch. A named archive or document is searched without it. */
  documents?: boolean;
  binaryAsText?: boolean;
  /** Reads only a fair part of the files, for an answer that may be wrong but must be quick. */
  isSample?: boolean;
  /** Hears the best results so far, every now and then, while a search takes its time. */
  onPartial?: (hits: Hit[]) => void;
}

export interface SearchOutcome {
  hits: CountedHit[];
  /** There are results beyond `limit`. */
  truncated: boolean;
  notes: Note[];
  searched: Searched;
  /** When there is no hit: the terms that a result needs, and that are known to occur nowhere. */
  missing: number[];
  /** Likewise, those that no file that was read holds, though an index says that some other may. */
  doubtful: number[];
}

/** A search that is done by then gives no partial results, so that a list does not flicker. */
const partialTimes = { first: 50, interval: 150 };

const sampleBytes = { ofFile: 8 << 20, inAll: 32 << 20 };

export class FileSearch {
  private readonly shown: number;
  /** One more than is shown, which tells whether there are more. */
  private readonly limit: number;
  private readonly perFile: number;
  private readonly floor: Rank;
  private readonly best: TopResults<CountedHit>;
  /** By term: whether it was met in a text, and whether an index allows that it occurs. */
  private readonly seen: boolean[];
  private readonly mayOccur: boolean[];
  private readonly notes: Note[] = [];
  /** The names that have been read, or found not to be worth it. */
  private readonly done = new Set<string>();
  private readonly reading: Reading;
  private readonly scanner: Scanner;
  private readonly partials?: Throttle;

  constructor(
    readonly query: Query,
    private readonly options: FileSearchOptions,
    private readonly resources: Resources,
    private readonly context: RequestContext,
  ) {
    this.shown = orAll(options.limit ?? defaultLimit);
    this.limit = this.shown + 1;
    this.perFile = orAll(options.perFile ?? 0);
    this.floor = floorOf(query);
    this.best = new TopResults(this.limit);
    this.seen = query.terms.map(() => false);
    this.mayOccur = [...this.seen];
    this.reading = readingFor(options, resources);
    if (options.isSample) this.reading.sampleBytes = sampleBytes.ofFile;
    this.scanner = new Scanner(this, resources, context);
    const { onPartial } = options;
    this.partials = onPartial && new Throttle(() => onPartial(this.hits()), partialTimes);
  }

  /** `ahead` gives files to read while `selecting` is still listing the rest. */
  async run(
    selecting: FileSet | Promise<FileSet>,
    ahead?: AsyncIterable<SizedInput[]>,
  ): Promise<SearchOutcome> {
    try {
      const [files] = await Promise.all([selecting, ahead && this.readAhead(ahead)]);
      const forScanning = await this.searchOpenDocuments(files);
      await this.searchDisk(files, [...files.named, ...forScanning]);
      return this.outcomeIn(files);
    } finally {
      this.partials?.stop();
    }
  }

  requestFor(inputs: ScanInput[]): ScanRequest {
    const { query, limit, perFile, seen, reading } = this;
    const { context, byteColumn, countsByFile } = this.options;
    const { cutoff } = this.best;
    return {
      query,
      inputs,
      reading,
      limit,
      perFile,
      cutoff,
      seen,
      context,
      byteColumn,
      countsByFile,
    };
  }

  take({ hits, notes, seen }: ScanOutcome): void {
    this.add(hits);
    for (const note of notes) this.notes.push(note);
    for (const term of seen.keys()) this.seen[term] ||= seen[term];
  }

  /** One core is left to the listing. */
  private async readAhead(batches: AsyncIterable<SizedInput[]>): Promise<void> {
    const lane = async (): Promise<void> => {
      for await (const batch of batches) {
        const inputs = batch.map((input) => this.unbounded(input));
        for (const { name } of inputs) this.done.add(name);
        await this.scanner.readInWorker(inputs, { signal: this.context.signal });
      }
    };
    await Promise.all(Array.from({ length: Math.max(1, concurrency - 1) }, lane));
  }

  /** Searches them here, where their indexes are. Returns those that have to be scanned. */
  private async searchOpenDocuments(files: FileSet): Promise<SizedInput[]> {
    const { query, best, seen } = this;
    const { context, byteColumn, countsByFile } = this.options;
    const needsScan = countsByFile === true || hasRegex(query.terms) || usesFunctions(query);
    const limit = Math.min(this.limit, this.perFile);
    const forScanning: SizedInput[] = [];
    for (const document of files.documents) {
      const [name, text] = document;
      // It was opened after the request came, which had read it from the disk by then.
      if (this.done.has(name)) continue;
      if (needsScan || formatOf(name)) {
        const input = { ...inputOf(document), languageId: this.resources.languageIds.get(name) };
        forScanning.push(input);
        continue;
      }
      const options = { limit, toBeat: best.toBeatIn(name), seen, context, byteColumn };
      const findings = await runPaced(search(text.sourceFor(query), query, options), this.context);
      this.add(findings.map((finding) => hitOf(name, finding, query.unit)));
    }
    return forScanning;
  }

  /** Searches `inputs`, and those of the folders' files that may hold a result. */
  private async searchDisk(files: FileSet, inputs: SizedInput[]): Promise<void> {
    const { query, mayOccur, best, floor } = this;
    const mayExtract = this.options.documents === true || files.named.length > 0;
    const unbounded = inputs.map((input) => this.unbounded(input));
    if (files.folders.length === 0) return this.read(unbounded, mayExtract);
    const folders = files.folders.map((folder) => ({
      index: folder.index,
      reading: this.reading,
      encoding: folder.settings.encoding,
      accepts: (name: string) => files.accepts(folder, name),
    }));
    const candidates = async (shortlist: Shortlist<SizedInput>): Promise<CandidateFile[]> => {
      const all = await runPaced(candidatesIn(folders, shortlist, floor), this.context);
      return this.done.size === 0 ? all : all.filter(({ name }) => !this.done.has(name));
    };
    // Bounds are mostly true ranks, so a few more files than results are mostly enough.
    const shortlist = new Shortlist<SizedInput>(query, mayOccur, Math.ceil(1.25 * this.limit));
    const likely = await candidates(shortlist);
    await this.read([...unbounded, ...likely], mayExtract);
    if (!shortlist.cutoff || !best.admits(shortlist.cutoff)) return;

    for (const { name } of likely) this.done.add(name);
    const everything = new Shortlist<SizedInput>(query, mayOccur, Infinity, best.cutoff);
    await this.read(await candidates(everything), mayExtract);
  }

  private read(inputs: CandidateFile[], mayExtract: boolean): Promise<void> {
    const isNeeded = (input: CandidateFile): boolean => this.best.admits(input);
    inputs.sort(compareSortKeys);
    let room = this.options.isSample ? sampleBytes.inAll : Infinity;
    const fits = ({ size }: SizedInput): boolean =>
      (room -= Math.min(size, sampleBytes.ofFile)) >= 0;
    const plan = { inputs: inputs.filter(fits), isNeeded, likelyEnough: this.limit };
    return this.scanner.read(plan, mayExtract);
  }

  /** No index says anything about it, so it could hold the best result there is. */
  private unbounded(input: SizedInput): CandidateFile {
    return Object.assign({}, input, this.floor);
  }

  private add(hits: CountedHit[]): void {
    this.best.add(hits);
    if (hits.length > 0) this.partials?.request();
  }

  private hits(): CountedHit[] {
    return this.best.sorted().slice(0, this.shown);
  }

  private outcomeIn(files: FileSet): SearchOutcome {
    const { notes, seen, mayOccur } = this;
    const hits = this.hits();
    const unmet = hits.length > 0 ? [] : outlineOf(this.query).required.filter((one) => !seen[one]);
    return {
      hits,
      truncated: this.best.sorted().length > this.shown,
      notes: notesFor(files, notes, this.reading),
      searched: countSearched(files, notes, this.reading),
      missing: unmet.filter((term) => !mayOccur[term]),
      doubtful: unmet.filter((term) => mayOccur[term]),
    };
  }
}

function orAll(count: number): number {
  return count === 0 ? Infinity : count;
}
