/**
 * Gets the code of an indexed search compiled before anybody waits for it.
 *
 * V8 optimises a function only once it has run for a while, and a person's few searches are too short
 * for that. So once a large folder is indexed, the server searches for some of its own words, and
 * throws the answers away.
 */
import { open } from "node:fs/promises";
import { parseQuery } from "../../src/query/parse";
import { FileSet } from "./file-set";
import type { Folder } from "./folder";
import type { Resources } from "./resources";
import { FileSearch } from "./search";

const rounds = 40;
/** In milliseconds. */
const longestWarmUp = 2000;

export async function warmUp(
  folder: Folder,
  resources: Resources,
  signal: AbortSignal,
): Promise<void> {
  const entries = folder.catalog.files.values().filter(({ state }) => state === "indexed");
  const deadline = performance.now() + longestWarmUp;
  for (
    let round = 0;
    round < Math.min(rounds, entries.length) && performance.now() < deadline;
    round++
  ) {
    const words = await someWordsOf(entries[Math.floor((round * entries.length) / rounds)].name);
    if (words.length < 2) continue;
    const [first, second] = [words[0], words[words.length >> 1]];
    const query = parseQuery(
      round % 4 === 3 ? String.raw`/${first}\w*/ ${second}` : `${first} ${second}`,
    );
    const search = new FileSearch(query, { perFile: round % 5 === 4 ? 0 : 1 }, resources, {
      signal,
    });
    await search.run(new FileSet({ folders: [folder] }));
  }
}

async function someWordsOf(name: string): Promise<string[]> {
  const file = await open(name).catch(() => undefined);
  const read = await file?.read().catch(() => undefined);
  await file?.close();
  const text = read?.buffer.toString("utf8", read.bytesRead >> 1, read.bytesRead) ?? "";
  return text.toLowerCase().match(/\p{L}{4,20}/gu) ?? [];
}
