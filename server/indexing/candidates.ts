/** Which of a folder's files may hold a result, and how good that result could be at best. */
import type { Interruptible } from "../../src/base/interruptible";
import type { SortKey } from "../../src/search/hits";
import type { Rank } from "../../src/search/ranking";
import type { FileEntry } from "../files/catalog";
import type { SizedInput } from "../files/inputs";
import type { FolderIndex } from "./folder-index";
import type { Shortlist } from "./shortlist";

/** An input, with a rank that none of its results can beat. */
export type CandidateFile = SizedInput & SortKey;

/** A folder as one request sees it. */
export interface SearchedFolder {
  index: FolderIndex;
  encoding?: string;
  accepts: (name: string) => boolean;
}

/** The files that no index covers, at the rank `floor`, and those that make the shortlist. */
export function* candidatesIn(
  folders: SearchedFolder[],
  shortlist: Shortlist<SizedInput>,
  floor: Rank,
): Interruptible<CandidateFile[]> {
  const candidates: CandidateFile[] = [];
  for (const { index, encoding, accepts } of folders) {
    const accepted = (entry?: FileEntry): SizedInput | undefined =>
      entry && accepts(entry.name) ? { name: entry.name, size: entry.size, encoding } : undefined;
    const { unindexed, segments } = index.snapshot();
    for (const input of unindexed.map(accepted)) if (input) candidates.push({ ...input, ...floor });
    for (const { segment, firstName, entries } of segments) {
      shortlist.add(segment, firstName, (file) => accepted(entries[file]));
      yield;
    }
  }
  for (const { file, primary, characters } of shortlist.sorted()) {
    candidates.push({ ...file, primary, characters });
  }
  return candidates;
}
