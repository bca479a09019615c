/** Which of a folder's files may hold a result, and how good that result could be at best. */
import type { Interruptible } from "../../src/base/interruptible";
import { DamagedSegmentError } from "../../src/index/engine";
import type { SortKey } from "../../src/search/hits";
import type { Rank } from "../../src/search/ranking";
import type { FileEntry } from "../files/catalog";
import type { Reading, SizedInput } from "../files/inputs";
import type { ScanInput } from "../workers/tasks/scan";
import type { FolderIndex } from "./folder-index";
import { traitsUnder } from "./live-segment";
import type { Shortlist } from "./shortlist";

/** An input, with a rank that none of its results can beat. */
export type CandidateFile = SizedInput & SortKey & Pick<ScanInput, "isLikely">;

/** A folder as one request sees it. */
export interface SearchedFolder {
  index: FolderIndex;
  encoding?: string;
  accepts: (name: string) => boolean;
  reading: Reading;
}

/** The files that no index bounds, at the rank `floor`, and those that make the shortlist. */
export function* candidatesIn(
  folders: SearchedFolder[],
  shortlist: Shortlist<SizedInput>,
  floor: Rank,
): Interruptible<CandidateFile[]> {
  const candidates: CandidateFile[] = [];
  /** Of damaged segments, which may have put some of them on the shortlist first. */
  const lost = new Set<string>();
  for (const { index, encoding, accepts, reading } of folders) {
    const accepted = (entry?: FileEntry): SizedInput | undefined => {
      const name = entry?.name ?? "";
      return entry && accepts(name) ? { name, size: entry.size, encoding } : undefined;
    };
    const addAtFloor = (entry?: FileEntry): void => {
      const input = accepted(entry);
      if (input) candidates.push(Object.assign(input, floor));
    };
    if (reading.documents) index.includeDocuments();
    const { passedOver, unbounded } = traitsUnder(reading);
    const unknown = unbounded | shortlist.bounds.unknownTraits;
    const { unindexed, segments } = index.snapshot();
    unindexed.forEach(addAtFloor);
    // A merge may replace a segment while this is paused.
    for (const { file } of segments) file.hold();
    try {
      for (const live of segments) {
        const { entries, files } = live;
        const bounded = (number: number): FileEntry | undefined =>
          files.traits[number] & (passedOver | unknown) ? undefined : entries[number];
        live.withTraits(unknown, passedOver).forEach(addAtFloor);
        try {
          yield* shortlist.add(live, (number) => accepted(bounded(number)));
        } catch (error) {
          if (!(error instanceof DamagedSegmentError)) throw error;
          index.retireDamaged(live);
          for (const entry of Array.from(entries.keys(), bounded)) {
            addAtFloor(entry);
            if (entry) lost.add(entry.name);
          }
        }
      }
    } finally {
      for (const { file } of segments) file.release();
    }
  }
  for (const { file, primary, characters } of shortlist.sorted()) {
    if (!lost.has(file.name))
      candidates.push(Object.assign(file, { primary, characters, isLikely: true }));
  }
  return candidates;
}
