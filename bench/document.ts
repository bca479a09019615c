// The hover and the index of an open document, as whole requests to the server, beside an indexOf scan.
import assert from "node:assert";
import { type Server, startServer } from "../test/support/lsp";
import { seeded } from "../test/support/random";
import { dictionary } from "./support/corpus";
import { geometricMean, median, printTable, time, timeAsync } from "./support/measure";
import { scanForGap, wordsByFrequency } from "./support/scan";
import { scratchFolder } from "./support/server";

const uri = "untitled:dictionary";
const pairsOfAKind = 40;
const random = seeded(1);

/** Frequent words are the 60 commonest; rare ones occur 5 to 50 times. No pair comes twice. */
function pairMaker(lower: string) {
  const words = wordsByFrequency(lower);
  const frequent = words.slice(0, 60).map(([word]) => word);
  const rare = words.filter(([, count]) => count >= 5 && count <= 50).map(([word]) => word);
  const pools = { frequent: [frequent, frequent], mixed: [frequent, rare], rare: [rare, rare] };
  const used = new Set<string>();
  return (kind: keyof typeof pools): [string, string] => {
    for (;;) {
      const [a, b] = pools[kind].map((pool) => random.pick(pool));
      const key = [a, b].sort().join();
      if (a === b || used.has(key)) continue;
      used.add(key);
      return [a, b];
    }
  };
}

const kinds = ["frequent", "mixed", "rare"] as const;
const hover = (server: Server, [a, b]: string[]) =>
  server.ask("nearpair/distance", { uri, a, b, wholeWord: true });

async function indexed(text: string) {
  const server = await startServer({ cacheDir: scratchFolder() });
  await server.open(uri, text);
  await hover(server, ["the", "and"]);
  const milliseconds = await timeAsync(() => server.settled());
  const { indexBytes } = (await server.settled()).documents;
  const row = {
    "text, MB": text.length / 1e6,
    "build, s": milliseconds / 1e3,
    "MB/s": text.length / 1e3 / milliseconds,
    "bytes a character": indexBytes / text.length,
  };
  return { server, row };
}

/** Times the requests in one go and the scans in another, so that neither cools the other's caches. */
async function compare(
  lower: string,
  pairs: [string, string][],
  ask: (pair: string[]) => ReturnType<typeof hover>,
) {
  const gaps: number[] = [];
  const ours: number[] = [];
  for (const pair of pairs) {
    ours.push(
      await timeAsync(async () => gaps.push((await ask(pair))?.distance.characters ?? Infinity)),
    );
  }
  const scans = pairs.map(([a, b], index) =>
    time(() => {
      const smallest = scanForGap(lower, a, b);
      assert(smallest <= gaps[index] && gaps[index] <= 1.1 * smallest, `${a} ${b}`);
    }),
  );
  return {
    "request, ms": geometricMean(ours),
    "slowest, ms": Math.max(...ours),
    "scan, ms": geometricMean(scans),
    "scan that stops at neighbours, ms": geometricMean(
      pairs.map(([a, b]) => time(() => scanForGap(lower, a, b, 1))),
    ),
    "scan ÷ request": geometricMean(scans) / geometricMean(ours),
  };
}

async function main() {
  const whole = dictionary();
  const builds = [];
  for (const megabytes of [4, 10, 20, 40]) {
    const text = whole.slice(0, megabytes * 1e6);
    const { server, row } = await indexed(text);
    builds.push(row);
    if (megabytes === 10 || megabytes === 40) {
      const lower = text.toLowerCase();
      const nextPair = pairMaker(lower);
      const pairsOf = (kind: (typeof kinds)[number]) =>
        Array.from({ length: pairsOfAKind }, () => nextPair(kind));

      const report = async (title: string, ask: Parameters<typeof compare>[2]) => {
        const rows = [];
        for (const kind of kinds)
          rows.push({ pairs: kind, ...(await compare(lower, pairsOf(kind), ask)) });
        const overall = geometricMean(rows.map((one) => one["scan ÷ request"]));
        printTable(`${title}, ${megabytes} MB: ${overall.toFixed(1)}× the scan's speed`, rows);
      };
      await report("nearpair/distance, the first requests", (pair) => hover(server, pair));
      // The engine optimises the request's path, in both processes, only after that many.
      for (let round = 0; round < 3000; round++) await hover(server, nextPair(kinds[round % 3]));
      await report("nearpair/distance", (pair) => hover(server, pair));
      if (megabytes === 40) {
        // Overtypes a character in the middle with itself, so the scan's text stays the same.
        const lines = text.split("\n");
        const line = lines.findIndex((one, index) => index > lines.length / 2 && one.length > 0);
        const range = { start: { line, character: 0 }, end: { line, character: 1 } };
        await report("A keystroke, then nearpair/distance", (pair) => {
          void server.edit(uri, { range, text: lines[line][0] });
          return hover(server, pair);
        });
      }
      const idle = [];
      for (let round = 0; round < 200; round++)
        idle.push(await timeAsync(() => server.ask("nearpair/status")));
      console.log(`\nA request that does no work: ${median(idle).toFixed(2)} ms`);
    }
    await server.stop();
  }
  printTable("The index, from the first query until it is whole", builds);
}

void main();
