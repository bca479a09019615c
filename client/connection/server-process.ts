/**
 * Runs `nearpair lsp` under VS Code's language client, and turns the protocol's progress and
 * errors into callbacks and exceptions. Only `Connection` makes one.
 */
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  ErrorCodes,
  LanguageClient,
  ProgressType,
  ResponseError,
  RevealOutputChannelOn,
  ShowMessageNotification,
  TransportKind,
  WorkDoneProgress,
} from "vscode-languageclient/node";
import type {
  InitializationOptions,
  Notifications,
  PartialResults,
  Requests,
  Status,
} from "../../src/protocol/messages";
import type { QueryErrorData } from "../../src/model/feedback";
import type { Result } from "../../src/model/results";
import { RejectedQuery } from "./errors";
import { DocumentSync, post } from "./document-sync";

export interface ServerOwner {
  context: vscode.ExtensionContext;
  log: vscode.LogOutputChannel;
  onStatus: (status: Status) => void;
  onFilesChanged: () => void;
  onWarning: (message: string) => void;
  /** The server died, or never started. */
  onEnd: () => void;
}

export interface RequestOptions {
  token?: vscode.CancellationToken;
  /** Told how far a long scan has come. */
  onProgress?: (percentage: number) => void;
  /** Told the best results so far of a long search: the whole list, each time. */
  onResults?: (results: Result[]) => void;
}

const serverSettings = ["files", "search", "nearpair"];
const partialResults = new ProgressType<PartialResults>();

/** One server process, from its start to its end. */
export class ServerProcess {
  private readonly client: LanguageClient;
  private readonly documents: DocumentSync;
  private readonly subscriptions: vscode.Disposable;
  private readonly started: Promise<void>;
  private isAlive = true;

  constructor(private readonly owner: ServerOwner) {
    const { context, log } = owner;
    const initializationOptions: InitializationOptions = {
      cacheDir: context.globalStorageUri.fsPath,
    };
    this.client = new LanguageClient(
      "nearpair",
      "Nearpair",
      {
        module: context.asAbsolutePath("dist/cli.js"),
        args: ["lsp"],
        transport: TransportKind.stdio,
        // Not the workspace, which may be untrusted, virtual or about to be deleted.
        options: { cwd: context.extensionPath },
      },
      {
        initializationOptions,
        outputChannel: log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => {
            this.end();
            const message = "The server stopped. The next request starts a new one.";
            return { action: CloseAction.DoNotRestart, handled: true, message };
          },
        },
      },
    );
    this.listen("nearpair/statusChanged", owner.onStatus);
    this.listen("nearpair/filesChanged", owner.onFilesChanged);
    this.client.onNotification(ShowMessageNotification.type, ({ message }) =>
      owner.onWarning(message),
    );
    this.documents = new DocumentSync(this.client);
    this.subscriptions = vscode.Disposable.from(
      this.documents,
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (!serverSettings.some((section) => event.affectsConfiguration(section))) return;
        post(this.client.sendNotification("workspace/didChangeConfiguration", { settings: null }));
      }),
    );
    this.started = this.client.start().then(
      () => log.info(`The server is running as process ${this.client.serverProcess?.pid ?? "?"}.`),
      (error: unknown) => {
        this.end();
        throw error;
      },
    );
  }

  get hasEnded(): boolean {
    return !this.isAlive;
  }

  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]["params"],
    { token, onProgress, onResults }: RequestOptions,
  ): Promise<Requests[Method]["answer"]> {
    await this.started;
    const workDoneToken = randomUUID();
    const progress = this.client.onProgress(WorkDoneProgress.type, workDoneToken, (step) => {
      if (step.kind !== "end") onProgress?.(step.percentage ?? 0);
    });
    const partialResultToken = onResults && randomUUID();
    const streaming =
      partialResultToken &&
      this.client.onProgress(partialResults, partialResultToken, (it) => onResults(it.results));
    try {
      if (!params) return await this.client.sendRequest(method);
      await this.documents.prepare(params.uri);
      const tokens = { workDoneToken, partialResultToken };
      return await this.client.sendRequest(method, { ...params, ...tokens }, token);
    } catch (error) {
      if (error instanceof ResponseError && error.code === ErrorCodes.MessageWriteError) this.end();
      throw translate(error);
    } finally {
      progress.dispose();
      streaming?.dispose();
    }
  }

  async stop(): Promise<void> {
    this.subscriptions.dispose();
    await this.started;
    await this.client.dispose();
  }

  private listen<Method extends keyof Notifications>(
    method: Method,
    handler: (params: Notifications[Method]) => void,
  ): void {
    this.client.onNotification(method, handler);
  }

  private end(): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    this.subscriptions.dispose();
    this.owner.onEnd();
  }
}

function translate(error: unknown): unknown {
  return error instanceof ResponseError && error.code === ErrorCodes.InvalidParams && error.data
    ? new RejectedQuery(error.message, error.data as QueryErrorData)
    : error;
}
