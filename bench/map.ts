// The distance map of a book, as a whole request, beside a scan for each of its pairs.
import assert from "node:assert";
import { startServer } from "../test/support/lsp";
import { bible } from "./support/corpus";
import { median, printTable, time, timeAsync } from "./support/measure";
import { scanForGap, wordsByFrequency } from "./support/scan";
import { scratchFolder } from "./support/server";

const uri = "untitled:book";

async function main() {
  const text = bible();
  const lower = text.toLowerCase();
  const server = await startServer({ cacheDir: scratchFolder() });
  await server.open(uri, text);
  const choices = {
    "the default: distinctive words": await server.ask("nearpair/suggestTerms", { uri, count: 64 }),
    "the most frequent words": wordsByFrequency(lower)
      .slice(0, 64)
      .map(([word]) => word),
  };
  await server.settled();

  const rows = [];
  for (const [choice, terms] of Object.entries(choices)) {
    const ask = () => server.ask("nearpair/map", { uri, terms: terms.join(" "), wholeWord: true });
    const times = [];
    while (times.length < 5) times.push(await timeAsync(ask));
    const { pairs } = await ask();
    assert.equal(pairs.length, 2016);
    const scans = time(() => {
      for (const { matches, distance } of pairs) {
        const smallest = scanForGap(lower, ...matches.map(({ text }) => text.toLowerCase()));
        assert(smallest <= distance.characters && distance.characters <= 1.1 * smallest);
      }
    });
    rows.push({
      "64 terms": choice,
      "first map, ms": times[0],
      "map, ms": median(times),
      "2,016 scans, ms": scans,
      "scans ÷ map": scans / median(times),
    });
  }
  printTable("The distance map of 4 MB of prose", rows);
  await server.stop();
}

void main();
