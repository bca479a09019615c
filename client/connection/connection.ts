import * as vscode from "vscode";
import type { Requests, Status } from "../../src/protocol/messages";
import type { RequestOptions, Session } from "./session";

/** The way to the server. It starts one at the first request, and another if that one dies. */
export class Connection {
  private session?: Promise<Session>;
  private channel?: vscode.LogOutputChannel;
  private readonly statusChanged = new vscode.EventEmitter<Status | undefined>();
  private readonly filesChanged = new vscode.EventEmitter<void>();

  /** Undefined when the server has died. */
  readonly onDidChangeStatus = this.statusChanged.event;
  readonly onDidChangeFiles = this.filesChanged.event;

  constructor(private readonly context: vscode.ExtensionContext) {}

  get log(): vscode.LogOutputChannel {
    return (this.channel ??= vscode.window.createOutputChannel("Nearpair", { log: true }));
  }

  /** Starts the server while the user is still typing. A failure shows at the next request. */
  warmUp(): void {
    this.request("nearpair/status", undefined).catch(() => undefined);
  }

  /** Rejects with a `QueryError` for a bad query, and otherwise with a message fit to show. */
  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]["params"],
    options: RequestOptions = {},
  ): Promise<Requests[Method]["answer"]> {
    // Twice and no more, in case it is this very request that kills the server.
    for (let attempt = 0; attempt < 2; attempt++) {
      const session = await (this.session ??= this.start());
      try {
        return await session.request(method, params, options);
      } catch (error) {
        if (!session.hasEnded) throw error;
      }
    }
    throw new Error('The search server stopped twice in a row. "Nearpair: Show Log" may say why.');
  }

  async stop(): Promise<void> {
    await (await this.session)?.stop();
    this.channel?.dispose();
  }

  private async start(): Promise<Session> {
    // Loaded here, as the language client is most of what activation would cost.
    const { Session } = await import("./session");
    return new Session({
      context: this.context,
      log: this.log,
      onStatus: (status) => this.statusChanged.fire(status),
      onFilesChanged: () => this.filesChanged.fire(),
      onEnd: () => {
        this.session = undefined;
        this.statusChanged.fire(undefined);
      },
    });
  }
}
