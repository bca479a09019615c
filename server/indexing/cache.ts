/**
 * Segments on disk: `<cache>/index-<key>/<checksum>.segment`.
 *
 *     bytes   the segment's buffer
 *     bytes   JSON: each file's name, its stamp, and whether its encoding was guessed
 *     uint32  the JSON's length, little-endian
 *
 * The checksum is the SHA-1 of the format's version and the content. A segment describes itself and
 * is never rewritten, so there is no manifest to tear and no lock for two windows to share. Every
 * failure here is swallowed: what the cache does not give is read from the files again.
 */
import { createHash, type Hash, randomUUID } from "node:crypto";
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { open, readdir, rm, rmdir, stat, utimes } from "node:fs/promises";
import { endianness } from "node:os";
import { join } from "node:path";
import envPaths from "env-paths";
import type { stampOf } from "../files/stamp";

/** Raise the number with any change to a segment's layout or to the rules for text. */
const format = `nearpair 3, Unicode ${process.versions.unicode ?? "?"}, ${endianness()}`;

const largestCache = 2 * 2 ** 30;
const ourFolder = /^index-[0-9a-f]{40}$/;
const ourFile = /^[0-9a-f]{40}\.segment$|^[0-9a-f-]{36}\.draft$/;
const abandonedAfter = 10 * 60_000;
const readSize = 2 << 20;

export interface StoredFile {
  /** Relative to the workspace folder. */
  path: string;
  stamp: ReturnType<typeof stampOf>;
  size: number;
  guessed: boolean;
}

export interface StoredSegment {
  buffer: ArrayBuffer;
  files: StoredFile[];
  /** Absent if it could not be saved. */
  cacheFile?: string;
}

const checksum = (): Hash => createHash("sha1").update(format);

export function userCacheDir(): string {
  return envPaths("nearpair", { suffix: "" }).cache;
}

/** The folder for the index that `identity` describes. */
export function cacheFolderFor(cacheDir: string, identity: unknown): string {
  return join(cacheDir, `index-${checksum().update(JSON.stringify(identity)).digest("hex")}`);
}

/** Returns the file's path, or undefined if the disk refuses. */
export function saveSegment(folder: string, { buffer, files }: StoredSegment): string | undefined {
  const json = Buffer.from(JSON.stringify(files));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(json.length);
  const parts = [new Uint8Array(buffer), json, length];
  const name = parts.reduce((hash, part) => hash.update(part), checksum()).digest("hex");
  const path = join(folder, `${name}.segment`);
  const draft = join(folder, `${randomUUID()}.draft`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    try {
      for (const part of parts) writeFileSync(draft, part, { flag: "a", mode: 0o600 });
      renameSync(draft, path);
      return path;
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    return undefined;
  }
}

/** The intact segments. Damaged ones are removed. */
export async function loadSegments(folder: string): Promise<StoredSegment[]> {
  const segments: StoredSegment[] = [];
  for (const name of await namesIn(folder, ourFile)) {
    if (!name.endsWith(".segment")) continue;
    const segment = await loadSegment(folder, name).catch(ignore);
    if (segment) segments.push(segment);
    else await discard(join(folder, name));
  }
  // The folder's time says when it was last used.
  await utimes(folder, new Date(), new Date()).catch(ignore);
  return segments;
}

async function loadSegment(folder: string, name: string): Promise<StoredSegment | undefined> {
  const cacheFile = join(folder, name);
  const file = await open(cacheFile);
  try {
    const { size } = await file.stat();
    if (size > largestCache / 8) return undefined;
    const bytes = Buffer.allocUnsafeSlow(size);
    const hash = checksum();
    for (let from = 0; from < size; from += readSize) {
      const part = bytes.subarray(from, from + readSize);
      await file.read(part, 0, part.length, from);
      hash.update(part);
    }
    if (name !== `${hash.digest("hex")}.segment`) return undefined;
    const json = bytes.toString("utf8", size - 4 - bytes.readUInt32LE(size - 4), size - 4);
    return { buffer: bytes.buffer, files: JSON.parse(json) as StoredFile[], cacheFile };
  } finally {
    await file.close();
  }
}

export async function discard(cacheFile: string | undefined): Promise<void> {
  if (cacheFile) await rm(cacheFile, { force: true }).catch(ignore);
}

export async function clearCacheFolder(folder: string): Promise<void> {
  for (const name of await namesIn(folder, ourFile)) await discard(join(folder, name));
}

/** Removes abandoned drafts, and the least recently used indexes beyond `room` bytes. */
export async function pruneCache(cacheDir: string, room = largestCache): Promise<void> {
  const folders = await withStats(cacheDir, ourFolder);
  for (const folder of folders.sort((a, b) => b.time - a.time)) {
    for (const { path, size, time } of await withStats(folder.path, ourFile)) {
      const isAbandoned = path.endsWith(".draft") && Date.now() - time > abandonedAfter;
      if (isAbandoned || (room -= size) < 0) await discard(path);
    }
    // This fails, as it should, unless the folder is empty.
    await rmdir(folder.path).catch(ignore);
  }
}

async function withStats(
  folder: string,
  pattern: RegExp,
): Promise<{ path: string; size: number; time: number }[]> {
  const entries = (await namesIn(folder, pattern)).map(async (name) => {
    const path = join(folder, name);
    const stats = await stat(path).catch(ignore);
    return stats ? [{ path, size: stats.size, time: stats.mtimeMs }] : [];
  });
  return (await Promise.all(entries)).flat();
}

/** The cache may share its folder with the user's own files, so only our names are ever touched. */
async function namesIn(folder: string, pattern: RegExp): Promise<string[]> {
  return ((await readdir(folder).catch(ignore)) ?? []).filter((name) => pattern.test(name));
}

function ignore(): undefined {
  return undefined;
}
