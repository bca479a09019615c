import type { Writable } from "node:stream";
import {
  AbstractMessageWriter,
  type Message,
  type MessageWriter,
} from "vscode-languageserver/node";

/** Sends a header and its message in one write. The library's two cost more than a hover does. */
export class SingleWriter extends AbstractMessageWriter implements MessageWriter {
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
