import { join } from "node:path";
import type { ByteText } from "../../../src/text/byte-text";
import { SegmentBuilder } from "../../../src/index/segment-builder";
import { saveSegment, type StoredFile, type StoredSegment } from "../../indexing/cache";
import { stampOf, waitOutClockTick } from "../../files/stamp";
import type { Monitor } from "../monitor";
import { readTexts } from "../../files/read";

export interface IndexRequest {
  root: string;
  paths: string[];
  encoding?: string;
  cacheFolder?: string;
}

/** One for each thread: fresh memory for every segment would pile up until it is collected. */
let builder: SegmentBuilder | undefined;

/** Builds one segment. Files that cannot be indexed are left out of it. */
export function indexFiles(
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
    let stamp = "";
    const note = readTexts(
      { name: join(root, path), encoding },
      monitor,
      ({ chunks, utf8 }) => {
        if (utf8?.isPlain) plain = utf8;
        else texts.push([...chunks].join(""));
      },
      (stats) => {
        stamp = stampOf(stats);
        waitOutClockTick(stats);
      },
    );
    // A binary file goes in with no words, so that no search opens it again.
    const isRead = !note || note.kind === "guessed" || note.kind === "binary";
    if (isRead && builder.addFile(plain ?? texts.join("\n"))) {
      files.push({ path, stamp, guessed: note?.kind === "guessed" });
    }
  }
  const segment = { buffer: builder.finish(), files };
  return { ...segment, cacheFile: cacheFolder && saveSegment(cacheFolder, segment) };
}
