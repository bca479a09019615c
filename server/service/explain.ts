/**
 * Says what an answer with no result did not search, and how to search it, so that "nothing found"
 * can be trusted.
 */
import type { Hint, Searched } from "../../src/model/feedback";
import type { Wording } from "../files/omissions";
import type { FileSet } from "./file-set";
import type { SearchOutcome } from "./search";

export function explain(
  { hits, searched }: SearchOutcome,
  files: FileSet,
  wording: Wording,
): Hint[] {
  return hits.length > 0 ? [] : [...passedOverHints(searched, wording), ...files.hints(wording)];
}

/** For the files that were in scope, and could not be searched. */
function passedOverHints(searched: Searched, { cures }: Wording): Hint[] {
  const { documents, binary, noGrammar, tooLarge = 0, unreadable = 0 } = searched;
  const hints: Hint[] = [];
  if (documents) {
    const what = counted(documents, "archive or document was", "archives or documents were");
    hints.push({ message: `${what} passed over.`, switches: { documents: true } });
  }
  if (noGrammar) {
    hints.push({
      message:
        `${counted(noGrammar, "file holds", "files hold")} the terms, in a language whose ` +
        "functions are not known. A limit in lines, such as NEAR/40l, works in any file.",
    });
  }
  if (binary) {
    const cure = cures === "flags" ? " Try with -a" : "";
    hints.push({
      message: `${counted(binary, "binary file was", "binary files were")} passed over.${cure}`,
    });
  }
  // The command line has just named each of these, with its reason.
  if (tooLarge + unreadable > 0 && cures === "settings") {
    hints.push({
      message: `${counted(tooLarge + unreadable, "file", "files")} could not be searched.`,
    });
  }
  return hints;
}

function counted(count: number, one: string, many: string): string {
  return count === 1 ? `1 ${one}` : `${grouped(count)} ${many}`;
}

/** `toLocaleString` would load the system's locale data, which takes longer than a small search. */
function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
