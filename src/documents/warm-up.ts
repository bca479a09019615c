/**
 * Gets the hover's code compiled before anybody waits for it.
 *
 * V8 optimises a function only once it has run some hundreds of times, and no person hovers that
 * often. So the server asks for some pairs of a document's own words, and throws the answers away.
 */
import type { Interruptible } from "../base/interruptible";
import { matchingOf } from "../query/parse";
import { closestPair } from "./closest-pair";
import type { IndexedText } from "./indexed-text";

const rounds = 1000;

export function* warmUp(document: IndexedText, epsilon: number): Interruptible<void> {
  const { text } = document;
  const matching = matchingOf({ wholeWord: true });
  let previous = "";
  for (let round = 0; round < rounds; round++) {
    const from = Math.floor((round * text.length) / rounds);
    const words = text.slice("normal", from, from + 80).match(/(?<= )\p{L}+(?= )/gu) ?? [""];
    // The first word is mostly a frequent one, and the longest a rare one.
    const word = round % 3 === 0 ? words[0] : words.reduce((a, b) => (b.length > a.length ? b : a));
    if (word !== previous) yield* closestPair(document, [word, previous], matching, epsilon);
    previous = word;
    yield;
  }
}
