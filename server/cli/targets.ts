/** The command line's paths: what they stand for, and how results are named after them. */
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { resolve, sep } from "node:path";
import type { Readable } from "node:stream";
import { failed, largestFile, type Note, type SizedInput, tooLarge } from "../files/inputs";
import { isWithin, pathIn } from "../files/paths";
import { rulesFromFlags } from "../files/rules";
import type { FolderSettings } from "../service/folder";
import type { CommandOptions } from "./arguments";

const standardInput = "<stdin>";

export class Targets {
  readonly folders: FolderSettings[] = [];
  readonly named: SizedInput[] = [];
  /** Pipes that could not be read. */
  readonly notes: Note[] = [];
  /** Each name as it was typed. */
  private readonly spellings = new Map<string, string>();

  static async of(paths: string[], options: CommandOptions): Promise<Targets> {
    const targets = new Targets();
    for (const path of paths.length > 0 ? paths : [""]) await targets.add(path, options);
    return targets;
  }

  get isOneFile(): boolean {
    return this.spellings.size === 1 && this.folders.length === 0;
  }

  wasNamed(name: string): boolean {
    return this.spellings.has(name);
  }

  /** Like ripgrep, it starts with the argument that led to the file. */
  pathOf(name: string): string {
    const typed = this.spellings.get(name);
    if (typed !== undefined) return typed || ".";
    const root = this.folders.find((folder) => isWithin(folder.root, name))?.root ?? "";
    const prefix = this.spellings.get(root) ?? "";
    return prefix + (/(^|[\\/])$/.test(prefix) ? "" : sep) + pathIn(root, name);
  }

  private async add(path: string, options: CommandOptions): Promise<void> {
    const name = path === "-" ? standardInput : resolve(path);
    if (this.spellings.has(name)) return;
    this.spellings.set(name, path === "-" ? standardInput : path);
    const encoding = options.encoding === "auto" ? undefined : options.encoding;
    if (path === "-") return this.addPipe({ name, encoding, size: 0 }, process.stdin);

    const stats = await stat(name).catch(() => undefined);
    if (stats?.isDirectory()) {
      this.folders.push({ root: name, rules: rulesFromFlags(options, path), encoding });
    } else if (stats && !stats.isFile()) {
      await this.addPipe({ name, encoding, size: 0 }, createReadStream(name));
    } else {
      this.named.push({ name, encoding, size: stats?.size ?? 0 });
    }
  }

  /** Decoding reads its input twice, so a pipe's content is kept, in memory that workers share. */
  private async addPipe(input: SizedInput, stream: Readable): Promise<void> {
    const buffer = new SharedArrayBuffer(0, { maxByteLength: largestFile });
    try {
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        const size = buffer.byteLength;
        if (size + chunk.length > largestFile) return void this.notes.push(tooLarge(input.name));
        buffer.grow(size + chunk.length);
        new Uint8Array(buffer, size, chunk.length).set(chunk);
      }
      const size = buffer.byteLength;
      this.named.push({ ...input, size, content: new Uint8Array(buffer, 0, size) });
    } catch (error) {
      this.notes.push(failed(input.name, error));
    }
  }
}
