/**
 * The hints that a search shows: the server's, and two that only its results can prompt. A hint
 * that proposes another search gets a label that says what taking it does.
 */
import type { Hint, Searched } from "../../src/model/feedback";
import type { Finding } from "../../src/model/results";
import { type Search, switchNames } from "../state/search";
import { count, switchLooks } from "./phrases";

interface Outcome {
  search: Search;
  pairs: Finding[];
  hints: Hint[];
  searched?: Searched;
}

export function hintsOf({ search, pairs, hints, searched }: Outcome): Hint[] {
  const all = [...hints];
  const documents = searched?.documents ?? 0;
  if (documents > 0 && !search.documents && !hints.some((hint) => hint.switches?.documents)) {
    const message = `${count(documents, "documents")} ${documents === 1 ? "was" : "were"} not searched.`;
    all.push({ message, switches: { documents: true } });
  }
  if (!search.wholeWord && 2 * pairs.filter(isInsideWord).length > pairs.length) {
    all.push({ message: "Most results are inside longer words.", switches: { wholeWord: true } });
  }
  return all;
}

/** "Search for a NEAR/5 b", or "Turn on Ignore Accents". Empty if the hint proposes nothing. */
export function offerLabel({ query, switches = {} }: Hint): string {
  if (query !== undefined) return `Search for ${query}`;
  if (switches.documents) return "Search documents too";
  return switchNames
    .filter((name) => switches[name] !== undefined)
    .map((name) => `Turn ${switches[name] ? "on" : "off"} ${switchLooks[name].title}`)
    .join(", ");
}

/** A character that joins its neighbours in a word. Each ideograph is a word by itself. */
const letter = String.raw`(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}\p{N}_]`;
const betweenLetters = new RegExp(`(?<=${letter})(?=${letter})`, "uy");

function isInsideWord({ snippet, highlights = [] }: Finding): boolean {
  return highlights
    .flatMap(({ from, to }) => [from, to])
    .some((edge) => {
      betweenLetters.lastIndex = edge;
      return betweenLetters.test(snippet);
    });
}
