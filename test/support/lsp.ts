// A real client for the built server, over standard input and output.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import {
  CancellationToken,
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import type { Requests } from "../../src/protocol/messages";

export const cli = resolve("dist/cli.js");
export const uriOf = (path: string) => pathToFileURL(path).href;

export interface ServerOptions {
  cacheDir: string;
  folders?: string[];
  epsilon?: number;
  /** By section. With these, the client also offers file watching. Without, it offers nothing. */
  settings?: Record<string, unknown>;
}

export class Server {
  readonly process = spawn(process.execPath, [cli, "lsp"], { stdio: ["pipe", "pipe", "inherit"] });
  readonly connection = createMessageConnection(
    new StreamMessageReader(this.process.stdout),
    new StreamMessageWriter(this.process.stdin),
  );
  /** What the server has sent of its own accord. */
  readonly heard: { method: string; params: unknown }[] = [];
  /** The client holds back its settings until this resolves. */
  beforeSettings?: Promise<unknown>;
  private readonly exited = once(this.process, "exit");
  private version = 0;

  constructor(private settings?: Record<string, unknown>) {
    this.connection.onNotification((method, params) => void this.heard.push({ method, params }));
    this.connection.onUnhandledProgress((params) =>
      this.heard.push({ method: "$/progress", params }),
    );
    this.connection.onRequest(async (method, params) => {
      this.heard.push({ method, params });
      if (method !== "workspace/configuration") return null;
      await this.beforeSettings;
      return params.items.map(({ section }) => this.settings?.[section] ?? null);
    });
    this.connection.listen();
  }

  async initialize({ cacheDir, epsilon, folders = [] }: ServerOptions) {
    const workspace = { configuration: true, didChangeWatchedFiles: { dynamicRegistration: true } };
    await this.connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri: null,
      capabilities: this.settings ? { workspace } : {},
      workspaceFolders: folders.map((folder) => ({
        uri: folder.includes("://") ? folder : uriOf(folder),
        name: "",
      })),
      initializationOptions: { cacheDir, epsilon },
    });
    await this.notify("initialized", {});
    return this;
  }

  ask<Method extends keyof Requests>(
    method: Method,
    params?: Requests[Method]["params"],
    token = CancellationToken.None,
  ): Promise<Requests[Method]["answer"]> {
    return params
      ? this.connection.sendRequest(method, params, token)
      : this.connection.sendRequest(method);
  }

  search(params: Requests["nearpair/search"]["params"], token?: CancellationToken) {
    return this.ask("nearpair/search", params, token);
  }

  notify(method: string, params: object) {
    return this.connection.sendNotification(method, params);
  }

  open(uri: string, text: string) {
    return this.notify("textDocument/didOpen", {
      textDocument: { uri, text, languageId: "", version: 0 },
    });
  }

  edit(uri: string, ...contentChanges: object[]) {
    return this.notify("textDocument/didChange", {
      textDocument: { uri, version: ++this.version },
      contentChanges,
    });
  }

  close(uri: string) {
    return this.notify("textDocument/didClose", { textDocument: { uri } });
  }

  /** What a watcher would say. */
  report(kind: "created" | "changed" | "deleted", ...paths: string[]) {
    const type = { created: 1, changed: 2, deleted: 3 }[kind];
    return this.notify("workspace/didChangeWatchedFiles", {
      changes: paths.map((path) => ({ uri: uriOf(path), type })),
    });
  }

  configure(settings: Record<string, unknown>) {
    this.settings = settings;
    return this.notify("workspace/didChangeConfiguration", { settings: null });
  }

  /** The status, once no index work is left. */
  async settled() {
    for (;;) {
      const status = await this.ask("nearpair/status");
      if (!status.indexing) return status;
      await delay(20);
    }
  }

  async stop() {
    await this.connection.sendRequest("shutdown");
    return this.exit();
  }

  /** Returns the exit status. */
  async exit() {
    await this.connection.sendNotification("exit");
    return this.ended();
  }

  kill() {
    this.process.kill("SIGKILL");
    return this.ended();
  }

  private async ended() {
    const [status] = await this.exited;
    this.connection.dispose();
    return status;
  }
}

export function startServer(options: ServerOptions) {
  return new Server(options.settings).initialize(options);
}
