/**
 * The client's one way to the language server. Callers send typed requests and never see the
 * process, which starts at the first request and is replaced if it dies.
 */
import * as vscode from "vscode";
import type { Requests, Status } from "../../src/protocol/messages";
import type { RequestOptions, ServerProcess } from "./server-process";

/** The way to the server. It starts one at the first request, and another if that one dies. */
export class Connection {
  private server?: Promise<ServerProcess>;
  private channel?: vscode.LogOutputChannel;
  private readonly statusChanged = new vscode.EventEmitter<Status | undefined>();
  private readonly filesChanged = new vscode.EventEmitter<void>();
  private readonly warned = new vscode.EventEmitter<string>();

  /** Undefined when the server has died. */
  readonly onDidChangeStatus = this.statusChanged.event;
  readonly onDidChangeFiles = this.filesChanged.event;
  /** The server has something to tell the user, such as a setting that it cannot use. */
  readonly onDidWarn = this.warned.event;

  constructor(private readonly context: vscode.ExtensionContext) {}

  get log(): vscode.LogOutputChannel {
    return (this.channel ??= vscode.window.createOutputChannel("Nearpair", { log: true }));
  }

  /** Gets the server ready while the user is still typing. A failure shows at the next request. */
  warmUp(scope: "file" | "workspace"): void {
    const method = scope === "file" ? "nearpair/status" : "nearpair/prepare";
    this.request(method, undefined).catch(() => undefined);
  }

  /** Rejects with a `RejectedQuery` for a bad query, and otherwise with a message fit to show. */
  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]["params"],
    options: RequestOptions = {},
  ): Promise<Requests[Method]["answer"]> {
    // Twice and no more, in case it is this very request that kills the server.
    for (let attempt = 0; attempt < 2; attempt++) {
      const server = await (this.server ??= this.start());
      try {
        return await server.request(method, params, options);
      } catch (error) {
        if (!server.hasEnded) throw error;
      }
    }
    throw new Error('The search server stopped twice in a row. "Nearpair: Show Log" may say why.');
  }

  async stop(): Promise<void> {
    await (await this.server)?.stop();
    this.channel?.dispose();
  }

  private async start(): Promise<ServerProcess> {
    // Loaded here, as the language client is most of what activation would cost.
    const { ServerProcess } = await import("./server-process");
    return new ServerProcess({
      context: this.context,
      log: this.log,
      onStatus: (status) => this.statusChanged.fire(status),
      onFilesChanged: () => this.filesChanged.fire(),
      onWarning: (message) => this.warned.fire(message),
      onEnd: () => {
        this.server = undefined;
        this.statusChanged.fire(undefined);
      },
    });
  }
}
