/**
 * One search and its results, as the quick pick, the results view and the editor's marks share
 * them. A list starts small, and `loadMore` searches again for more.
 */
import type { Hint, Searched } from "../../src/model/feedback";
import type { FileNote, Result, Unit } from "../../src/model/results";
import type { SearchAnswer, TermInfo } from "../../src/protocol/messages";
import { RejectedQuery } from "../connection/errors";
import { normalUri } from "../connection/places";
import type { RequestOptions } from "../connection/server-process";
import { type Backend, LiveAnswer } from "./live-answer";
import { type Rename, renamedScope, type Search, splitGlobs } from "./search";

/** How many results a list starts with. */
export interface ListSize {
  limit: number;
  /** With more than one, `loadMore` raises this too. All if absent. */
  perFile?: number;
  /** How many lines of context each result carries on each side. None if absent. */
  context?: number;
}

/** As many pairs as are worth walking through in one file. */
export const fileListSize: ListSize = { limit: 200 };
/** As many as an export or a listing holds. */
const mostResults = 20_000;
const growth = 4;

export interface FileResults {
  uri: string;
  /** Closest first. */
  pairs: Result[];
  hasMore: boolean;
}

interface Ranking {
  files: FileResults[];
  /** Names each result in a way that survives edits elsewhere in its file. */
  keys: Map<Result, string>;
}

/** The results of one search: files by their closest pair, less what the user has dismissed. */
export class ResultList extends LiveAnswer<SearchAnswer & Ranking> {
  /** URIs of files, and keys of results. */
  private dismissed = new Set<string>();
  /** The best results so far, which stand in until the first answer comes. */
  private partial?: Ranking;

  constructor(
    backend: Backend,
    private readonly asked: Search,
    private size: ListSize,
  ) {
    super(backend, asked.scope);
  }

  get search(): Search {
    return { ...this.asked, scope: this.scope };
  }

  /** The results on show are only the best so far. */
  get isStreaming(): boolean {
    return this.isLoading && !this.answer;
  }

  get files(): FileResults[] {
    const isKept = (pair: Result): boolean => !this.dismissed.has(this.keyOf(pair));
    return (this.ranking?.files ?? [])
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

  get searched(): Searched | undefined {
    return this.answer?.searched;
  }

  /** The server's hints. A refused query has one too if the server knows what was meant. */
  get hints(): Hint[] {
    const query = this.error instanceof RejectedQuery ? this.error.fault.query : undefined;
    return query === undefined ? (this.answer?.hints ?? []) : [{ message: "", query }];
  }

  keyOf(pair: Result): string {
    return this.ranking?.keys.get(pair) ?? "";
  }

  /** The result that has `key` now. Each answer brings new objects, but keeps the keys. */
  find(key: string): Result | undefined {
    return this.pairs.find((pair) => this.keyOf(pair) === key);
  }

  loadMore(): void {
    const { limit, perFile } = this.size;
    this.size = {
      ...this.size,
      limit: limit * growth,
      perFile: perFile === 1 ? 1 : perFile && perFile * growth,
    };
    this.reload();
  }

  /** The answer to the same search, not cut short for a view. Dismissed results stay out. */
  async inFull(context?: number): Promise<ResultList> {
    const list = new ResultList(this.backend, this.search, { limit: mostResults, context });
    list.dismissed = new Set(this.dismissed);
    await list.settle();
    if (!list.answer) throw list.error;
    return list;
  }

  followRenames(renames: readonly Rename[]): void {
    const scope = renamedScope(this.scope, renames);
    if (scope.uri !== this.scope.uri) this.moveTo(scope);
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

  protected async ask(options: RequestOptions): Promise<SearchAnswer & Ranking> {
    const { scope, ...query } = this.search;
    const { limit, perFile = Infinity, context } = this.size;
    const globs = scope.kind === "workspace" && {
      filesToInclude: splitGlobs(scope.include),
      filesToExclude: splitGlobs(scope.exclude),
    };
    // One pair more than a file shows tells whether it has more.
    const asked = perFile === Infinity ? 0 : perFile === 1 ? 1 : perFile + 1;
    const onResults = (results: Result[]): void => {
      if (options.token?.isCancellationRequested) return;
      this.partial = rank(results, perFile);
      this.notify();
    };
    this.partial = undefined;
    const answer = await this.backend.connection.request(
      "nearpair/search",
      { ...query, ...globs, uri: scope.uri, limit, perFile: asked, context, details: true },
      // An earlier answer is a better stand-in than the first results of a new one.
      this.answer ? options : { ...options, onResults },
    );
    const ranking = rank(answer.results, perFile);
    const truncated = answer.truncated || ranking.files.some((file) => file.hasMore);
    return { ...answer, ...ranking, truncated };
  }

  private get ranking(): Ranking | undefined {
    return this.isStreaming ? this.partial : this.answer;
  }
}

function rank(found: Result[], perFile: number): Ranking {
  const results = found.map((result) => ({ ...result, uri: normalUri(result.uri) }));
  return { files: groupByFile(results, perFile), keys: keysOf(results) };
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
