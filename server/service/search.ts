/**
 * One search over many files. They are read in the order of the best rank that each could have,
 * until the next cannot improve the results. An index only supplies those bounds: every result
 * comes from the text as it is now.
 */
import { formatOf } from "../../src/extract/extract";
import type { Searched } from "../../src/model/feedback";
import { outlineOf } from "../../src/query/outline";
import { hasRegex, type Query } from "../../src/query/query";
import { compareSortKeys, type Hit, hitOf, TopResults } from "../../src/search/hits";
import { floorOf, type Rank } from "../../src/search/ranking";
import { search } from "../../src/search/search";
import type { Note, SizedInput } from "../files/inputs";
import { type CandidateFile, candidatesIn } from "../indexing/candidates";
import { Shortlist } from "../indexing/shortlist";
import { inBatches } from "../workers/batches";
import { type RequestContext, runPaced } from "../workers/scheduling";
import type { CountedHit, ScanOptions } from "../workers/tasks/scan";
import { countSearched, type FileSet, inputOf, notesFor } from "./file-set";
import type { TaskPool } from "./resources";
import { defaultLimit } from "./settings";

export interface FileSearchOptions extends ScanOptions {
  /** Results in all. As users give it, 0 means all. */
  limit?: number;
  /** Results a file, likewise. */
  perFile?: number;
  /** Hears the best results so far, every now and then, while a search takes its time. */
  onPartial?: (hits: Hit[]) => void;
}

export interface SearchOutcome {
  hits: CountedHit[];
  /** There are results beyond `limit`. */
  truncated: boolean;
  notes: Note[];
  searched: Searched;
  /** When there is no hit: the terms that are known to occur nowhere. */
  missing: number[];
}

/** A search that is done by then gives no partial results, so that a list does not flicker. */
const firstPartialAfter = 50;
const partialInterval = 150;

export function searchFiles(
  files: FileSet,
  query: Query,
  options: FileSearchOptions,
  workers: TaskPool,
  context: RequestContext,
): Promise<SearchOutcome> {
  return new FileSearch(files, query, options, workers, context).run();
}

class FileSearch {
  private readonly shown: number;
  /** One more than is shown, which tells whether there are more. */
  private readonly limit: number;
  private readonly perFile: number;
  private readonly floor: Rank;
  private readonly best: TopResults<CountedHit>;
  private readonly seen: boolean[];
  private readonly notes: Note[] = [];
  private nextPartialAt = performance.now() + firstPartialAfter;
  private partialTimer?: NodeJS.Timeout;
  private isOver = false;

  constructor(
    private readonly files: FileSet,
    private readonly query: Query,
    private readonly options: FileSearchOptions,
    private readonly workers: TaskPool,
    private readonly context: RequestContext,
  ) {
    this.shown = orAll(options.limit ?? defaultLimit);
    this.limit = this.shown + 1;
    this.perFile = orAll(options.perFile ?? 0);
    this.floor = floorOf(query);
    this.best = new TopResults(this.limit);
    this.seen = query.terms.map(() => false);
  }

  async run(): Promise<SearchOutcome> {
    const { files, query, shown, notes, seen } = this;
    try {
      const forWorkers = await this.searchOpenDocuments();
      await this.searchDisk([...files.named, ...forWorkers]);
    } finally {
      this.isOver = true;
      clearTimeout(this.partialTimer);
    }
    const hits = this.best.sorted();
    return {
      hits: hits.slice(0, shown),
      truncated: hits.length > shown,
      notes: notesFor(files, notes),
      searched: countSearched(files, notes),
      missing: hits.length > 0 ? [] : outlineOf(query).required.filter((term) => !seen[term]),
    };
  }

  /** Searches them here, where their indexes are. Returns those that need a worker. */
  private async searchOpenDocuments(): Promise<SizedInput[]> {
    const { query, best, seen } = this;
    const { context, byteColumn, countsByFile } = this.options;
    // A runaway regular expression can only be stopped by ending its thread.
    const needsWorker = hasRegex(query.terms) || countsByFile;
    const limit = Math.min(this.limit, this.perFile);
    const forWorkers: SizedInput[] = [];
    for (const document of this.files.documents) {
      const [name, text] = document;
      if (needsWorker || formatOf(name)) {
        forWorkers.push(inputOf(document));
        continue;
      }
      const options = { limit, toBeat: best.toBeatIn(name), seen, context, byteColumn };
      const findings = await runPaced(search(text, query, options), this.context);
      this.add(findings.map((finding) => hitOf(name, finding, query.unit)));
    }
    return forWorkers;
  }

  /** Searches `unbounded`, and those of the folders' files that may hold a result. */
  private async searchDisk(unbounded: SizedInput[]): Promise<void> {
    const { files, query, seen, best, floor } = this;
    const folders = files.folders.map((folder) => ({
      index: folder.index,
      encoding: folder.settings.encoding,
      accepts: (name: string) => files.accepts(folder, name),
    }));
    // Bounds are mostly true ranks, so a few more files than results are mostly enough.
    const shortlist = new Shortlist<SizedInput>(query, seen, Math.ceil(1.25 * this.limit));
    const likely = await runPaced(candidatesIn(folders, shortlist, floor), this.context);
    await this.read([...unbounded.map((input) => ({ ...input, ...floor })), ...likely]);
    if (!shortlist.cutoff || !best.admits(shortlist.cutoff)) return;

    const everything = new Shortlist<SizedInput>(query, seen, Infinity, best.cutoff);
    const all = await runPaced(candidatesIn(folders, everything, floor), this.context);
    const done = new Set(likely.map(({ name }) => name));
    await this.read(all.filter(({ name }) => !done.has(name)));
  }

  private read(inputs: CandidateFile[]): Promise<void> {
    const { query, limit, perFile, best, seen } = this;
    const { context, byteColumn, countsByFile } = this.options;
    const request = { query, limit, perFile, seen, context, byteColumn, countsByFile };
    const plan = {
      inputs: inputs.sort(compareSortKeys),
      isNeeded: (input: CandidateFile) => best.admits(input),
      likelyEnough: limit,
      isWatched: hasRegex(query.terms),
    };
    return inBatches(plan, this.context, async (batch, options) => {
      const found = await this.workers.run(
        "scan",
        { ...request, inputs: batch, cutoff: best.cutoff },
        options,
      );
      this.add(found.hits);
      this.notes.push(...found.notes);
      for (const term of seen.keys()) seen[term] ||= found.seen[term];
    });
  }

  private add(hits: CountedHit[]): void {
    this.best.add(hits);
    const { onPartial } = this.options;
    if (!onPartial || hits.length === 0 || this.isOver) return;
    this.partialTimer ??= setTimeout(
      () => {
        const started = performance.now();
        onPartial(this.best.sorted().slice(0, this.shown));
        // A very long list is sent less often, so that sending never takes over the search.
        const now = performance.now();
        this.nextPartialAt = now + Math.max(partialInterval, 10 * (now - started));
        this.partialTimer = undefined;
      },
      Math.max(0, this.nextPartialAt - performance.now()),
    );
  }
}

function orAll(count: number): number {
  return count === 0 ? Infinity : count;
}
