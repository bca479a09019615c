/** The language server's entry: the connection, its lifecycle, and what the server says it can do. */
import type { Writable } from "node:stream";
import {
  AbstractMessageWriter,
  createConnection,
  DidChangeWorkspaceFoldersNotification,
  ErrorCodes,
  type InitializeResult,
  type Message,
  type MessageWriter,
  PositionEncodingKind,
  ResponseError,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { version } from "../../package.json";
import { dispatch } from "./dispatch";
import { createHandlers } from "./requests";
import { ClientSession } from "./session";
import { followChanges } from "./sync";
import { Uris } from "./uris";

const description: InitializeResult = {
  serverInfo: { name: "nearpair", version },
  capabilities: {
    hoverProvider: true,
    positionEncoding: PositionEncodingKind.UTF16,
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  },
};

/** Serves on standard input and output. */
export function serve(): void {
  // The library takes a stream or a writer on either side, though its types want two of a kind.
  const connection = createConnection(process.stdin, new SingleWriter(process.stdout) as never);
  let session: ClientSession | undefined;
  let isShutDown = false;

  connection.onRequest((method) =>
    session
      ? new ResponseError(ErrorCodes.MethodNotFound, `There is no request ${method}.`)
      : new ResponseError(ErrorCodes.ServerNotInitialized, "The first request must be initialize."),
  );

  connection.onInitialize((params) => {
    const started = (session = new ClientSession(connection, params));
    const uris = new Uris();
    followChanges(connection, started.workspace, uris);
    const handlers = createHandlers(started.service, uris);
    dispatch(connection, handlers, () => {
      if (isShutDown)
        throw new ResponseError(ErrorCodes.InvalidRequest, "The server is shut down.");
      return started.start();
    });
    return description;
  });

  connection.onInitialized(() => {
    connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) =>
      session?.changeFolders(event),
    );
    void session?.start();
  });
  connection.onDidChangeConfiguration(({ settings }) => session?.changeSettings(settings));
  connection.onShutdown(async () => {
    isShutDown = true;
    await session?.workspace.dispose();
  });
  connection.listen();
}

/** Sends a header and its message in one write. The library's two cost more than a hover does. */
class SingleWriter extends AbstractMessageWriter implements MessageWriter {
  constructor(private readonly stream: Writable) {
    super();
    stream.on("error", (error) => this.fireError(error));
  }

  write(message: Message): Promise<void> {
    const json = JSON.stringify(message);
    this.stream.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
    return Promise.resolve();
  }

  end(): void {
    this.stream.end();
  }
}
