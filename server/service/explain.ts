/**
 * What an answer says beside its results, so that "nothing found" can be trusted: how many files it
 * covers, what it passed over, and what would change that.
 */
import type { Hint, Searched } from "../../src/model/feedback";
import type { Note } from "../files/inputs";

type PassedOver = Exclude<keyof Searched, "files">;

/** Under which count a kind of note goes. A file with any other note was searched, or is gone. */
const countOfKind: Partial<Record<string, PassedOver>> = {
  binary: "binary",
  tooLarge: "tooLarge",
  unreadable: "unreadable",
};

/** `covered` is the number of files in scope, and `notes` has at most one for each. */
export function countSearched(covered: number, notes: Note[]): Searched {
  const searched: Searched = { files: covered };
  for (const { kind } of notes) {
    const count = countOfKind[kind];
    if (count) searched[count] = (searched[count] ?? 0) + 1;
    if (count || kind === "gone") searched.files = Math.max(0, searched.files - 1);
  }
  return searched;
}

export function passedOverHints({ binary }: Searched): Hint[] {
  if (!binary) return [];
  return [{ message: `${binary} binary ${binary === 1 ? "file was" : "files were"} passed over.` }];
}
