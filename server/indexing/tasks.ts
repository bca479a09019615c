/** The task that builds a segment of the index, and saves it in the cache. */
import { join } from "node:path";
import { SegmentBuilder } from "../../src/index/segment-builder";
import type { ByteText } from "../../src/text/byte-text";
import { readTexts } from "../files/read";
import { stampOf, waitOutClockTick } from "../files/stamp";
import type { Monitor } from "../workers/monitor";
import { saveSegment, type StoredFile, type StoredSegment } from "./cache";

export interface IndexRequest {
  root: string;
  paths: string[];
  encoding?: string;
  cacheFolder?: string;
}

/**
 * One for each thread, since fresh memory for every segment would pile up until it is collected.
 * Sharing it is safe, because a thread runs one task at a time.
 */
let builder: SegmentBuilder | undefined;

export const indexTasks = { indexFiles };

/** Builds one segment. Files that cannot be indexed are left out of it. */
function indexFiles(
  { root, paths, encoding, cacheFolder }: IndexRequest,
  monitor: Monitor,
): StoredSegment {
  builder ??= new SegmentBuilder();
  builder.clear();
  const files: StoredFile[] = [];
  for (const path of paths) {
    monitor.beat();
    const texts: string[] = [];
    let plain: ByteText | undefined;
    let state: Pick<StoredFile, "stamp" | "size"> | undefined;
    const note = readTexts(
      { name: join(root, path), encoding },
      monitor,
      ({ chunks, utf8 }) => {
        if (utf8?.isPlain) plain = utf8;
        else texts.push([...chunks].join(""));
      },
      (stats) => {
        state = { stamp: stampOf(stats), size: stats.size };
        waitOutClockTick(stats);
      },
    );
    // A binary file goes in with no words, so that no search opens it again.
    const isRead = !note || note.kind === "guessed" || note.kind === "binary";
    if (state && isRead && builder.addFile(plain ?? texts.join("\n"))) {
      files.push({ path, ...state, guessed: note?.kind === "guessed" });
    }
  }
  const segment = { buffer: builder.finish(), files };
  return { ...segment, cacheFile: cacheFolder && saveSegment(cacheFolder, segment) };
}
