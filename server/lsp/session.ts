/** One client's service, from `initialize` on: its folders, its settings, and what it is told. */
import { setTimeout as delay } from "node:timers/promises";
import {
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  MessageType,
  ShowMessageNotification,
  type WorkspaceFoldersChangeEvent,
} from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import type { InitializationOptions, Notifications } from "../../src/protocol/messages";
import type { ServiceEvents } from "../service/resources";
import { Service } from "../service/service";
import type { Workspace } from "../service/workspace";
import { checkedParams } from "./params";
import { type ClientFolder, readSettings, type SettingsSource } from "./settings";

/** Notifications of one kind are sent at most this often. */
const notifyInterval = 200;
/** Requests wait this long for a client's settings. Those that come later apply when they come. */
const settingsTimeout = 3000;

export class ClientSession {
  readonly service: Service;
  readonly workspace: Workspace;
  /** Resolves when the latest settings are in force. */
  private configured: Promise<void> = Promise.resolve();
  private readonly capabilities: ClientCapabilities["workspace"];
  private readonly options: InitializationOptions;
  private folders: ClientFolder[];
  /** From a client that pushes settings, and cannot be asked. */
  private pushed: Partial<Record<string, unknown>> = {};
  /** The client's last answer for each section and folder. */
  private readonly answers = new Map<string, unknown>();
  private readonly due = new Set<keyof Notifications>();
  private readonly warned = new Set<string>();
  private hasStarted = false;

  constructor(
    private readonly connection: Connection,
    params: InitializeParams,
  ) {
    this.options = checkedParams(
      "initialize",
      params.initializationOptions,
    ) as InitializationOptions;
    this.capabilities = (params.capabilities as ClientCapabilities | undefined)?.workspace;
    const { rootUri, rootPath } = params as { rootUri?: string | null; rootPath?: string | null };
    const root = rootUri ?? (rootPath && URI.file(rootPath).toString());
    this.folders = params.workspaceFolders ?? (root ? [{ uri: root }] : []);
    const events: Partial<ServiceEvents> = {
      onChange: () => this.notify("nearpair/statusChanged", () => this.workspace.status()),
      onFilesChanged: () => this.notify("nearpair/filesChanged", () => ({})),
      onError: (error) => connection.console.error(`Indexing failed: ${String(error)}`),
    };
    this.service = new Service({ cacheDir: this.options.cacheDir, isLongLived: true, events });
    this.workspace = this.service.workspace;
  }

  /** Reads the settings for the first time. A server may ask nothing before `initialized`. */
  start(): Promise<void> {
    if (!this.hasStarted) this.reconfigure();
    return this.configured;
  }

  changeFolders({ added, removed }: WorkspaceFoldersChangeEvent): void {
    const kept = this.folders.filter(({ uri }) => !removed.some((folder) => folder.uri === uri));
    this.folders = [...kept, ...added];
    this.reconfigure();
  }

  changeSettings(pushed: unknown): void {
    if (typeof pushed === "object" && pushed) this.pushed = pushed;
    this.reconfigure();
  }

  private reconfigure(read: SettingsSource["read"] = this.askFor.bind(this)): void {
    this.hasStarted = true;
    const source = { read, warn: this.warn.bind(this) };
    const reading = readSettings(source, this.folders, this.options.epsilon);
    this.configured = Promise.all([reading, this.configured.catch(() => undefined)]).then(
      ([settings]) => this.workspace.configure(settings),
    );
    this.configured.catch((error: unknown) => this.connection.console.error(String(error)));
  }

  /** A client that is slow to answer is served by its last answer, or the defaults, meanwhile. */
  private async askFor(section: string, scopeUri?: string): Promise<unknown> {
    if (!this.capabilities?.configuration) return this.pushed[section];
    const answered = this.connection.workspace.getConfiguration({ section, scopeUri }).then(
      (value: unknown) => void this.answers.set(`${section} ${scopeUri ?? ""}`, value),
      () => undefined,
    );
    const isLate = await Promise.race([answered, delay(settingsTimeout, true, { ref: false })]);
    if (isLate) void answered.then(() => this.reconfigure(this.lastAnswer.bind(this)));
    return this.lastAnswer(section, scopeUri);
  }

  private lastAnswer(section: string, scopeUri?: string): Promise<unknown> {
    return Promise.resolve(this.answers.get(`${section} ${scopeUri ?? ""}`));
  }

  private warn(message: string): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Warning,
      message,
    });
  }

  private notify<Method extends keyof Notifications>(
    method: Method,
    params: () => Notifications[Method],
  ): void {
    if (this.due.has(method)) return;
    this.due.add(method);
    setTimeout(() => {
      this.due.delete(method);
      void this.connection.sendNotification(method, params());
    }, notifyInterval);
  }
}
