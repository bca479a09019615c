/**
 * One search and its results, as the quick pick, the results view and the editor's marks share
 * them. A list starts small, and `loadMore` searches again for more.
 */
import type { SearchAnswer, TermInfo } from "../../src/protocol/messages";
import type { FileNote, Result, Unit } from "../../src/model/results";
import type { RequestOptions } from "../connection/server-process";
import { expandGlobs } from "./globs";
import { type Backend, LiveAnswer } from "./live-answer";
import { normalUri } from "../connection/places";
import type { Search } from "./search";

/** How many results a list starts with. */
export interface ListSize {
  limit: number;
  /** With more than one, `loadMore` raises this too. All if absent. */
  perFile?: number;
}

/** As many pairs as are worth walking through in one file. */
export const fileListSize: ListSize = { limit: 200 };
const growth = 4;

export interface FileResults {
  uri: string;
  /** Closest first. */
  pairs: Result[];
  hasMore: boolean;
}

interface Listing extends SearchAnswer {
  files: FileResults[];
  /** Names each result in a way that survives edits elsewhere in its file. */
  keys: Map<Result, string>;
}

/** The results of one search: files by their closest pair, less what the user has dismissed. */
export class ResultList extends LiveAnswer<Listing> {
  /** URIs of files, and keys of results. */
  private readonly dismissed = new Set<string>();

  constructor(
    backend: Backend,
    readonly search: Search,
    private size: ListSize,
  ) {
    super(backend, search.scope);
  }

  get files(): FileResults[] {
    const isKept = (pair: Result): boolean => !this.dismissed.has(this.keyOf(pair));
    return (this.answer?.files ?? [])
      .filter((file) => !this.dismissed.has(file.uri))
      .map((file) => ({ ...file, pairs: file.pairs.filter(isKept) }))
      .filter((file) => file.pairs.length > 0);
  }

  get pairs(): Result[] {
    return this.files.flatMap((file) => file.pairs);
  }

  /** There are results that `loadMore` would add. */
  get isCutOff(): boolean {
    return this.answer?.truncated === true;
  }

  get terms(): TermInfo[] {
    return this.answer?.details?.terms ?? [];
  }

  /** The unit that the results are ranked by, which the query's limit may have chosen. */
  get unit(): Unit {
    return this.answer?.details?.unit ?? this.search.unit;
  }

  get skipped(): FileNote[] {
    return this.answer?.skipped ?? [];
  }

  get warnings(): FileNote[] {
    return this.answer?.details?.warnings ?? [];
  }

  keyOf(pair: Result): string {
    return this.answer?.keys.get(pair) ?? "";
  }

  loadMore(): void {
    const { limit, perFile } = this.size;
    this.size = {
      limit: limit * growth,
      perFile: perFile === 1 ? 1 : perFile && perFile * growth,
    };
    this.reload();
  }

  /** Hides a file, given its URI, or a result, given its key. */
  dismiss(keys: string[]): void {
    for (const key of keys) this.dismissed.add(key);
    this.notify();
  }

  /** Searches again, and brings back what was dismissed. */
  refresh(): void {
    this.dismissed.clear();
    this.reload();
  }

  protected async ask(options: RequestOptions): Promise<Listing> {
    const { scope, ...query } = this.search;
    const { limit, perFile = Infinity } = this.size;
    const globs = scope.kind === "workspace" && {
      include: expandGlobs(scope.include),
      exclude: expandGlobs(scope.exclude),
    };
    // One pair more than a file shows tells whether it has more.
    const asked = perFile === Infinity ? 0 : perFile === 1 ? 1 : perFile + 1;
    const answer = await this.backend.connection.request(
      "nearpair/search",
      { ...query, ...globs, uri: scope.uri, limit, perFile: asked, details: true },
      options,
    );
    const results = answer.results.map((result) => ({ ...result, uri: normalUri(result.uri) }));
    const files = groupByFile(results, perFile);
    const truncated = answer.truncated || files.some((file) => file.hasMore);
    return { ...answer, results, truncated, files, keys: keysOf(results) };
  }
}

function groupByFile(results: Result[], perFile: number): FileResults[] {
  const files = new Map<string, FileResults>();
  for (const result of results) {
    const file = files.get(result.uri) ?? { uri: result.uri, pairs: [], hasMore: false };
    files.set(file.uri, file);
    if (file.pairs.length < perFile) file.pairs.push(result);
    else file.hasMore = true;
  }
  return [...files.values()];
}

function keysOf(results: Result[]): Map<Result, string> {
  const timesSeen = new Map<string, number>();
  return new Map(
    results.map((result) => {
      const look = JSON.stringify([result.uri, result.cell, result.snippet]);
      const times = (timesSeen.get(look) ?? 0) + 1;
      timesSeen.set(look, times);
      return [result, `${look}${times}`];
    }),
  );
}
