/** The command line's paths: what they stand for, and how results are named after them. */
import { openSync } from "node:fs";
import { stat } from "node:fs/promises";
import { resolve, sep } from "node:path";
import { failed, type Note, type SizedInput } from "../files/inputs";
import { isWithin, keyOf, pathIn } from "../files/paths";
import { chunksOfDescriptor } from "../files/read-stream";
import { rulesFromFlags } from "../files/rules";
import type { FolderSettings } from "../service/folder";
import { Monitor } from "../workers/monitor";
import type { CommandOptions } from "./arguments";

const standardInput = "<stdin>";
const keptOfPipe = 8 << 20;

export class Targets {
  readonly folders: FolderSettings[] = [];
  readonly named: SizedInput[] = [];
  /** Pipes that could not be read. */
  readonly notes: Note[] = [];
  /** Each name as it was typed, by its key. */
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
    return this.spellings.has(keyOf(name));
  }

  /** Like ripgrep, it starts with the argument that led to the file. */
  pathOf(name: string): string {
    const typed = this.spellings.get(keyOf(name));
    if (typed !== undefined) return typed || ".";
    const root = this.folders.find((folder) => isWithin(folder.root, name))?.root ?? "";
    const prefix = this.spellings.get(keyOf(root)) ?? "";
    return prefix + (/(^|[\\/])$/.test(prefix) ? "" : sep) + pathIn(root, name);
  }

  private async add(path: string, options: CommandOptions): Promise<void> {
    const name = path === "-" ? standardInput : resolve(path);
    if (this.wasNamed(name)) return;
    this.spellings.set(keyOf(name), path === "-" ? standardInput : path);
    const encoding = options.encoding === "auto" ? undefined : options.encoding;
    if (path === "-") {
      this.addPipe({ name, encoding, size: 0 }, () => 0);
      return;
    }

    const stats = await stat(name).catch(() => undefined);
    if (stats?.isDirectory()) {
      this.folders.push({ root: name, rules: rulesFromFlags(options, path), encoding });
    } else if (stats && !stats.isFile()) {
      this.addPipe({ name, encoding, size: 0 }, () => openSync(name, "r"));
    } else {
      this.named.push({ name, encoding, size: stats?.size ?? 0, documents: true });
    }
  }

  /** The start of a pipe is kept, so that an empty answer can be looked into. The rest streams. */
  private addPipe(input: SizedInput, open: () => number): void {
    try {
      const pipe = open();
      const start: Buffer[] = [];
      let size = 0;
      for (const chunk of chunksOfDescriptor(pipe, new Monitor())) {
        start.push(Buffer.from(chunk));
        if ((size += chunk.length) >= keptOfPipe) break;
      }
      this.named.push({
        ...input,
        size,
        content: Buffer.concat(start),
        ...(size >= keptOfPipe && { pipe }),
      });
    } catch (error) {
      this.notes.push(failed(input.name, error));
    }
  }
}
