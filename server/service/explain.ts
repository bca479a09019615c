/**
 * The hints of an answer, so that "nothing found" can be trusted: what the query may have meant,
 * which switch would find a missing term, and what was not searched.
 */
import type { Hint, Searched } from "../../src/model/feedback";
import type { SearchOutcome } from "./search";

/** How the user changes what is searched, which decides how a cure is worded. */
export type Cures = "flags" | "settings";

export function explain({ hits, searched }: SearchOutcome, cures: Cures): Hint[] {
  return hits.length > 0 ? [] : passedOverHints(searched, cures);
}

function passedOverHints({ binary }: Searched, cures: Cures): Hint[] {
  if (!binary) return [];
  const cure = cures === "flags" ? " Try with -a" : "";
  return [
    { message: `${binary} binary ${binary === 1 ? "file was" : "files were"} passed over.${cure}` },
  ];
}
