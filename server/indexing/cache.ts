/**
 * The cache folder: where its files go, and which of them make room.
 *
 *     index-<key>/<uuid>.segment   a folder's index
 *     texts/<key>.text             a document's extracted text, which `server/files/extract` writes
 *     …/<uuid>.draft               either of those, while it is written
 *
 * A file describes itself and is never rewritten, so there is no manifest to tear and no lock for two
 * windows to share. Failures here are swallowed: what the cache does not give is read again.
 */
import { createHash } from "node:crypto";
import { readdir, rm, rmdir, stat, utimes } from "node:fs/promises";
import { endianness } from "node:os";
import { join } from "node:path";
import envPaths from "env-paths";

/** Raise the number with any change to a segment's layout or to the rules for text. */
const format = `nearpair 4, Unicode ${process.versions.unicode ?? "?"}, ${endianness()}`;

const largestCache = 2 * 2 ** 30;
const textsFolder = "texts";
const indexFolder = /^index-[0-9a-f]{40}$/;
/** Earlier formats named their segments by 40 digits too. */
const ourFile = /^([0-9a-f]{40}|[0-9a-f-]{36})\.(segment|text|draft)$/;
const abandonedAfter = 10 * 60_000;

interface CacheFile {
  path: string;
  size: number;
  /** When it was last used. */
  time: number;
}

export function userCacheDir(): string {
  return envPaths("nearpair", { suffix: "" }).cache;
}

/** The folder for the index that `identity` describes. */
export function cacheFolderFor(cacheDir: string, identity: unknown): string {
  const key = createHash("sha1").update(JSON.stringify([format, identity]));
  return join(cacheDir, `index-${key.digest("hex")}`);
}

/** The paths of an index's segments. Asking counts as a use of that index. */
export async function segmentsIn(folder: string): Promise<string[]> {
  const now = new Date();
  const [paths] = await Promise.all([
    pathsIn(folder, ourFile),
    utimes(folder, now, now).catch(ignore),
  ]);
  return paths.filter((path) => path.endsWith(".segment")).sort();
}

export async function discard(path: string): Promise<void> {
  await rm(path, { force: true }).catch(ignore);
}

/** Removes one index, and all extracted text, since that does not say which folder it came from. */
export async function clearCache(cacheDir: string, folder: string): Promise<void> {
  for (const one of [folder, join(cacheDir, textsFolder)]) {
    for (const path of await pathsIn(one, ourFile)) await discard(path);
  }
}

/** Removes abandoned drafts, and the least recently used indexes and texts beyond `room` bytes. */
export async function pruneCache(cacheDir: string, room = largestCache): Promise<void> {
  const files: CacheFile[] = [];
  const keep = async (file: CacheFile, time: number): Promise<void> => {
    if (!file.path.endsWith(".draft")) files.push({ ...file, time });
    else if (Date.now() - file.time > abandonedAfter) await discard(file.path);
  };
  const indexes = await withStats(cacheDir, indexFolder);
  for (const { path, time } of indexes) {
    for (const file of await withStats(path, ourFile)) await keep(file, time);
  }
  for (const file of await withStats(join(cacheDir, textsFolder), ourFile)) {
    await keep(file, file.time);
  }
  for (const { path, size } of files.sort((a, b) => b.time - a.time)) {
    if ((room -= size) < 0) await discard(path);
  }
  // This fails, as it should, unless the folder is empty. A recent one may be about to get a draft.
  for (const { path, time } of indexes) {
    if (Date.now() - time > abandonedAfter) await rmdir(path).catch(ignore);
  }
}

async function withStats(folder: string, pattern: RegExp): Promise<CacheFile[]> {
  const files = (await pathsIn(folder, pattern)).map(async (path) => {
    const stats = await stat(path).catch(ignore);
    return stats ? [{ path, size: stats.size, time: stats.mtimeMs }] : [];
  });
  return (await Promise.all(files)).flat();
}

/** The cache may share its folder with the user's own files, so only our names are ever touched. */
async function pathsIn(folder: string, pattern: RegExp): Promise<string[]> {
  const names = (await readdir(folder).catch(ignore)) ?? [];
  return names.filter((name) => pattern.test(name)).map((name) => join(folder, name));
}

function ignore(): undefined {
  return undefined;
}
