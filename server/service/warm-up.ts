/**
 * Gets the code of an indexed search compiled before anybody waits for it.
 *
 * V8 optimises a function only once it has run for a while, and a person's few searches are too short
 * for that. So once a large folder is indexed, the server searches for some of its own words, and
 * throws the answers away.
 */
import { open } from "node:fs/promises";
import { setTimeout as delay } from "node:timers/promises";
import { parseQuery } from "../../src/query/parse";
import { FileSet } from "./file-set";
import type { Folder } from "./folder";
import type { Resources } from "./resources";
import { FileSearch } from "./search";

const rounds = 60;
/** In milliseconds: how long it waits after a real search, and how long it works in all. */
const quietTime = 500;
const longestWarmUp = 2500;

export class WarmUp {
  private round = 0;
  private spent = 0;
  private controller?: AbortController;

  constructor(
    private readonly folder: Folder,
    private readonly resources: Resources,
  ) {}

  /** It only saves time, so a failure is nothing to report. */
  resume(): void {
    if (this.controller || this.isOver) return;
    this.controller = new AbortController();
    this.run(this.controller.signal).catch(() => undefined);
  }

  pause(): void {
    this.controller?.abort();
    this.controller = undefined;
  }

  private get isOver(): boolean {
    return this.round >= rounds || this.spent > longestWarmUp;
  }

  private async run(signal: AbortSignal): Promise<void> {
    await delay(quietTime, 0, { signal, ref: false });
    const { folder, resources } = this;
    const entries = folder.catalog.files.values().filter(({ state }) => state === "indexed");
    while (!this.isOver && !signal.aborted) {
      const round = this.round++;
      const start = performance.now();
      const words = await someWordsOf(entries[Math.floor((round * entries.length) / rounds)].name);
      if (words.length < 2) continue;
      const [first, second] = [words[0], words[words.length >> 1]];
      const text = round % 4 === 3 ? String.raw`/${first}\w*/ ${second}` : `${first} ${second}`;
      // Whole words cost the index least, which leaves the time to the code that reads files.
      const query = parseQuery(text, { wholeWord: round % 3 !== 0 });
      const options = { perFile: round % 5 === 4 ? 0 : 1 };
      const search = new FileSearch(query, options, resources, { signal });
      await search.run(new FileSet({ folders: [folder] }));
      this.spent += performance.now() - start;
    }
  }
}

async function someWordsOf(name: string): Promise<string[]> {
  const file = await open(name).catch(() => undefined);
  const read = await file?.read().catch(() => undefined);
  await file?.close();
  const text = read?.buffer.toString("utf8", read.bytesRead >> 1, read.bytesRead) ?? "";
  return text.toLowerCase().match(/\p{L}{4,20}/gu) ?? [];
}
