/** The terms that the map offers for a text when the user has named none. */
import { wordsOf } from "../text/characters";
import { foldCase } from "../text/fold";

/** Frequent and bursty enough to pass for topics: pronouns, mostly, and keywords. */
const uninformative = new Set(
  `the and for not but are was were has have had his her him she you your our their they them that
  this these those there then than with from into unto upon will shall would should could which who
  what when where while been being said saith says all any can its thou thee thy thine hath out one
  also only such very more some other each does did
  int void char long const static struct unsigned return else case break null true false let var def
  self function import export class public private new include define endif ifdef goto sizeof`.split(
    /\s+/,
  ),
);

const slices = 64;

interface Usage {
  spelling: string;
  count: number;
  slicesUsed: number;
  lastSlice: number;
}

/**
 * A text's most frequent distinctive words. Function words are spread evenly in any language, while
 * names and topics come in bursts: a word scores by how many fewer slices of the text it appears in
 * than chance would give it.
 */
export function distinctiveWords(normal: string, count: number): string[] {
  const folded = foldCase(normal);
  const usages = new Map<string, Usage>();
  for (const { from, to } of wordsOf(folded)) {
    if (to - from > 64 || (to - from < 3 && folded.charCodeAt(from) < 0x2e80)) continue;
    const word = folded.slice(from, to);
    const slice = Math.floor((from * slices) / folded.length);
    let usage = usages.get(word);
    if (!usage) {
      usage = { spelling: normal.slice(from, to), count: 0, slicesUsed: 0, lastSlice: -1 };
      usages.set(word, usage);
    }
    usage.count++;
    if (usage.lastSlice !== slice) usage.slicesUsed++;
    usage.lastSlice = slice;
    // Only a word that is never written in lower case keeps its capitals.
    if (normal.startsWith(word, from)) usage.spelling = word;
  }
  return [...usages]
    .filter(([word]) => !uninformative.has(word) && /^[\p{L}_]/u.test(word))
    .map(([, usage]) => ({ spelling: usage.spelling, score: scoreOf(usage) }))
    .sort((a, b) => b.score - a.score)
    .slice(0, count)
    .map(({ spelling }) => spelling);
}

function scoreOf({ count, slicesUsed }: Usage): number {
  const slicesByChance = slices * (1 - (1 - 1 / slices) ** count);
  const burstiness = Math.max(0, 1 - slicesUsed / slicesByChance);
  return Math.sqrt(count) * (0.1 + burstiness);
}
