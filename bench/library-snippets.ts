// One snippet index over a whole text: how fast it is built, how large it is, and how fast it
// answers.
import { SnippetIndex } from "../src/index";
import { suffixArray } from "../src/oracle/snippets/suffix-tree";
import { buildWaveletMatrix } from "../src/oracle/structures/wavelet-matrix";
import { seeded } from "../test/support/random";
import { race } from "./library/race";
import { vocabulary, wordPairs } from "./library/words";
import { bible, dictionary } from "./support/corpus";
import { printTable, time } from "./support/measure";

const pairCount = 500;
const scannedPairs = 20;

function build(name: string, text: string) {
  const symbols = Buffer.from(text, "latin1");
  let suffixes = new Int32Array(0);
  let bytes = 0;
  const { whole, sort, wavelet } = race(Math.ceil(3e7 / text.length), {
    whole: () => (bytes = new SnippetIndex(text, { epsilon: 0.1 }).byteLength),
    sort: () => (suffixes = suffixArray(symbols)),
    wavelet: () => buildWaveletMatrix(suffixes, text.length - 1),
  });
  return {
    text: name,
    MB: text.length / 1e6,
    "suffix array, ms": sort,
    "wavelet matrix, ms": wavelet,
    "whole, ms": whole,
    "MB/s": text.length / 1e3 / whole,
    "bytes a character": bytes / text.length,
  };
}

function scan(text: string, [first, second]: string[]): number {
  let best = Infinity;
  for (let a = text.indexOf(first), b = text.indexOf(second); a >= 0 && b >= 0;) {
    best = Math.min(best, Math.abs(a - b));
    if (a < b) a = text.indexOf(first, a + 1);
    else b = text.indexOf(second, b + 1);
  }
  return best;
}

function queries(text: string) {
  const index = new SnippetIndex(text, { epsilon: 0.1 });
  const words = vocabulary(text);
  const kinds = {
    frequent: words.slice(0, 60),
    middling: words.slice(60, 1000),
    rare: words.slice(1000),
  };
  const random = seeded(1);
  const ask = ([a, b]: string[]) => index.closest(a, b);
  wordPairs(random, kinds.middling, words.slice(0, 3000), 2000).forEach(ask);
  const mixes = [
    ["frequent", "frequent"],
    ["frequent", "middling"],
    ["frequent", "rare"],
    ["rare", "rare"],
  ] as const;
  return mixes.map(([a, b]) => {
    const pairs = wordPairs(random, kinds[a], kinds[b], pairCount);
    const scanned = pairs.slice(0, scannedPairs);
    const byIndex = (1e3 * time(() => pairs.forEach(ask))) / pairCount;
    const byScan = (1e3 * time(() => scanned.map((pair) => scan(text, pair)))) / scannedPairs;
    return {
      words: `${a}, ${b}`,
      "index, µs": byIndex,
      "indexOf scan, µs": byScan,
      "×": byScan / byIndex,
    };
  });
}

const [prose, entries] = [bible(), dictionary()];
printTable("Queries on the Bible", queries(prose));
printTable("Builds, with ε = 0.1", [
  build("Bible", prose.slice(0, 1.5e6)),
  build("Bible", prose),
  ...[1.5, 4, 10, 40].map((megabytes) => build("dictionary", entries.slice(0, megabytes * 1e6))),
  build("`aaaa…`", "a".repeat(4e6)),
]);
