/**
 * The base of everything that shows an answer from the server: it asks, cancels, and asks again
 * when the text changes. A subclass supplies only the request.
 */
import * as vscode from "vscode";
import type { Connection } from "../connection/connection";
import type { RequestOptions } from "../connection/server-process";
import type { SearchScope } from "./search";
import type { TextChanges } from "./text-changes";

/** All that it takes to ask a question and to know when to ask it again. */
export interface Backend {
  connection: Connection;
  changes: TextChanges;
}

/**
 * The server's answer to one question, kept up to date for as long as anything watches it.
 * One request runs at a time: a new one cancels the last, and so does the last watcher's leaving.
 */
export abstract class LiveAnswer<Answer> {
  answer?: Answer;
  /** Why the last request gave no answer. */
  error?: unknown;
  /** How far the running request has come, once it has proved to be a long one. */
  percentage?: number;

  /** Of the text that the answer, or the running request, is about. */
  private revision?: number;
  private running?: { source: vscode.CancellationTokenSource; done: Promise<void> };
  private following?: vscode.Disposable;
  /** Changes settled while the request ran, so another follows it. */
  private isDue = false;
  private readonly watchers = new Set<() => void>();

  constructor(
    protected readonly backend: Backend,
    public scope: SearchScope,
  ) {}

  protected abstract ask(options: RequestOptions): Promise<Answer>;

  get isLoading(): boolean {
    return this.running !== undefined;
  }

  /** Calls `watcher` at each change of the answer, the error or the progress. */
  watch(watcher: () => void): vscode.Disposable {
    this.following ??= this.follow();
    this.reloadIfStale();
    this.watchers.add(watcher);
    return new vscode.Disposable(() => {
      this.watchers.delete(watcher);
      if (this.watchers.size === 0) this.rest();
    });
  }

  /** Resolves once the answer is about the text as it is now. */
  async settle(): Promise<void> {
    this.reloadIfStale();
    while (this.running) await this.running.done;
  }

  reload(): void {
    this.start(true);
  }

  /** Asks about another place from now on, as when the file has been renamed. */
  protected moveTo(scope: SearchScope): void {
    this.scope = scope;
    this.rest();
    this.revision = undefined;
    if (this.watchers.size === 0) return;
    this.following = this.follow();
    this.reload();
  }

  protected notify(): void {
    for (const watcher of [...this.watchers]) watcher();
  }

  private reloadIfStale(): void {
    if (this.revision !== this.backend.changes.revisionOf(this.scope)) this.reload();
  }

  /** Cancelling a request at each change would starve it in a text that never rests. */
  private follow(): vscode.Disposable {
    return this.backend.changes.onDidSettle(this.scope, () => {
      if (this.running) this.isDue = true;
      else this.reloadIfStale();
    });
  }

  private start(mayRetry: boolean): void {
    this.running?.source.cancel();
    const source = new vscode.CancellationTokenSource();
    this.revision = this.backend.changes.revisionOf(this.scope);
    this.percentage = undefined;
    this.isDue = false;
    this.running = { source, done: this.load(source.token, mayRetry) };
    this.notify();
  }

  private async load(token: vscode.CancellationToken, mayRetry: boolean): Promise<void> {
    const onProgress = (percentage: number): void => {
      if (token.isCancellationRequested) return;
      this.percentage = percentage;
      this.notify();
    };
    const [outcome] = await Promise.allSettled([this.ask({ token, onProgress })]);
    if (token.isCancellationRequested) return;
    this.running = this.percentage = undefined;
    // An edit made meanwhile has moved the text from under the ranges. A log that grows all the
    // time overtakes every answer, so the second one is shown as it is.
    if (mayRetry && this.isOvertaken()) {
      this.start(false);
      return;
    }
    this.answer = outcome.status === "fulfilled" ? outcome.value : undefined;
    this.error = outcome.status === "rejected" ? outcome.reason : undefined;
    this.notify();
    // Whoever waits in `settle` goes first, or would wait for as long as the changes last.
    if (this.isDue) setTimeout(() => this.following && !this.running && this.reloadIfStale());
  }

  /** A workspace may never be still (a build, a log), so only one file's answer waits for that. */
  private isOvertaken(): boolean {
    const { scope, revision, backend } = this;
    return scope.kind === "file" && revision !== backend.changes.revisionOf(scope);
  }

  private rest(): void {
    this.following?.dispose();
    this.following = undefined;
    if (!this.running) return;
    this.running.source.cancel();
    this.running = this.revision = undefined;
  }
}
