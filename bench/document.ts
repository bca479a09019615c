/**
 * The hover and the index of an open document, as whole requests to the server, beside an `indexOf`
 * scan. Each table starts a new server, so its figures are those of that server's first requests.
 *
 * Name parts to run only those: `node out/bench/document.js words substrings`.
 */
import assert from "node:assert";
import { setTimeout as delay } from "node:timers/promises";
import { type Server, startServer } from "../test/support/lsp";
import { seeded } from "../test/support/random";
import { dictionary } from "./support/corpus";
import { geometricMean, median, printTable, time, timeAsync } from "./support/measure";
import { scanForGap, wordsByFrequency } from "./support/scan";
import { scratchFolder } from "./support/server";

const uri = "untitled:dictionary";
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
type Kind = (typeof kinds)[number];

interface Sample {
  group: string;
  pair: [string, string];
  gap: number;
  milliseconds: number;
}

async function serverWith(text: string) {
  const server = await startServer({ cacheDir: scratchFolder() });
  await server.open(uri, text);
  return server;
}

async function hover(
  server: Server,
  group: string,
  pair: [string, string],
  wholeWord = true,
): Promise<Sample> {
  const start = performance.now();
  const answer = await server.ask("nearpair/distance", { uri, a: pair[0], b: pair[1], wholeWord });
  return {
    group,
    pair,
    gap: answer?.distance.characters ?? Infinity,
    milliseconds: performance.now() - start,
  };
}

/** The scans come after all the requests, so that neither cools the other's caches. */
function report(title: string, lower: string, samples: Sample[], scan = scanForGap): void {
  const timed = samples.map((sample) => {
    const { pair, gap } = sample;
    const whole = time(() => {
      const smallest = scan(lower, ...pair);
      assert(smallest <= gap && gap <= 1.1 * smallest, pair.join(" "));
    });
    return { ...sample, whole, early: time(() => scan(lower, ...pair, 1)) };
  });
  const rowOf = (pairs: string, group: typeof timed) => {
    const requests = group.map(({ milliseconds }) => milliseconds);
    const scans = geometricMean(group.map(({ whole }) => whole));
    return {
      pairs,
      "request, ms": geometricMean(requests),
      "slowest, ms": Math.max(...requests),
      "scan, ms": scans,
      "scan that stops at neighbours, ms": geometricMean(group.map(({ early }) => early)),
      "scan ÷ request": scans / geometricMean(requests),
    };
  };
  const groups = [...new Set(timed.map(({ group }) => group))];
  const rows = groups.map((name) =>
    rowOf(
      name,
      timed.filter(({ group }) => group === name),
    ),
  );
  printTable(title, groups.length > 1 ? [...rows, rowOf("all", timed)] : rows);
}

/** Asks for `count` new pairs of whole words, of each kind by turns. */
async function hovers(
  server: Server,
  nextPair: (kind: Kind) => [string, string],
  count: number,
  before?: () => unknown,
): Promise<Sample[]> {
  const pairs = Array.from({ length: count }, (_, index) => nextPair(kinds[index % kinds.length]));
  const samples = [];
  for (const [index, pair] of pairs.entries()) {
    if (before) await before();
    samples.push(await hover(server, kinds[index % kinds.length], pair));
  }
  return samples;
}

async function words(whole: string): Promise<void> {
  const text = whole.slice(0, 10e6);
  const lower = text.toLowerCase();
  const nextPair = pairMaker(lower);
  const server = await serverWith(text);
  await server.settled();
  const first = await hovers(server, nextPair, 100);
  const paused = await hovers(server, nextPair, 9, () => delay(300));
  const idle = [];
  for (let round = 0; round < 100; round++)
    idle.push(await timeAsync(() => server.ask("nearpair/status")));
  const nearest = [];
  for (const [index, { pair }] of first.entries()) {
    const params = {
      uri,
      term: pair[1],
      position: { line: 3000 * index, character: 5 },
      wholeWord: true,
    };
    nearest.push(await timeAsync(() => server.ask("nearpair/nearest", params)));
  }
  await server.stop();
  report("10 MB: a new server's first 100 requests, once the index is built", lower, first);
  console.log(`\nThe very first: ${first[0].milliseconds.toFixed(2)} ms`);
  console.log(`A request that does no work: ${median(idle).toFixed(2)} ms`);
  console.log(
    `nearpair/nearest: ${geometricMean(nearest).toFixed(2)} ms, at most ${Math.max(...nearest).toFixed(1)} ms`,
  );
  report("10 MB: each request after a pause of 0.3 s", lower, paused);

  const hurried = await serverWith(text);
  await hurried.ask("nearpair/status");
  const early = await hovers(hurried, nextPair, 100);
  await hurried.stop();
  report("10 MB: the first 100 requests, sent while the index is being built", lower, early);
}

/** The smallest gap between two substrings that do not overlap. It stops at a gap of `enough`. */
function scanForSubstringGap(text: string, a: string, b: string, enough = -1): number {
  let best = Infinity;
  for (const [first, second] of [
    [a, b],
    [b, a],
  ]) {
    let next = text.indexOf(second);
    for (let at = text.indexOf(first); at >= 0 && best > enough; at = text.indexOf(first, at + 1)) {
      const end = at + first.length;
      if (next >= 0 && next < end) next = text.indexOf(second, end);
      if (next < 0) break;
      best = Math.min(best, next - end);
    }
  }
  return best;
}

/** Frequent substrings, with some that overlap each other and some that never touch. */
async function substrings(whole: string): Promise<void> {
  const text = whole.slice(0, 33e6);
  const pool = "e t th he in ing tion on the webster 1913".split(" ");
  const pairs = pool.flatMap((a, index) =>
    pool.slice(index + 1).map((b): [string, string] => [a, b]),
  );
  const server = await serverWith(text);
  await server.settled();
  const samples = [];
  for (const pair of pairs) samples.push(await hover(server, "frequent substrings", pair, false));
  const searches = [];
  for (const pair of pairs)
    searches.push(await timeAsync(() => server.search({ uri, query: pair.join(" "), limit: 1 })));
  await server.stop();
  report("33 MB: a new server's first requests", text.toLowerCase(), samples, scanForSubstringGap);
  console.log(
    `\nThe same pairs by nearpair/search: ${geometricMean(searches).toFixed(1)} ms, at most ${Math.max(...searches).toFixed(0)} ms`,
  );
}

/** Overtypes a character in the middle with itself, so the scan's text stays the same. */
async function typing(text: string): Promise<void> {
  const lower = text.toLowerCase();
  const lines = text.split("\n");
  const line = lines.findIndex((one, index) => index > lines.length / 2 && one.length > 0);
  const range = { start: { line, character: 0 }, end: { line, character: 1 } };
  const server = await serverWith(text);
  await server.settled();
  const type = () => void server.edit(uri, { range, text: lines[line][0] });
  const samples = await hovers(server, pairMaker(lower), 30, type);
  await server.stop();
  report("40 MB: a keystroke, then a request", lower, samples);
}

async function builds(whole: string): Promise<void> {
  const rows = [];
  for (const megabytes of [4, 10, 40]) {
    const text = whole.slice(0, megabytes * 1e6);
    const server = await serverWith(text);
    const milliseconds = await timeAsync(() => server.settled());
    const { indexBytes } = (await server.settled()).documents;
    await server.stop();
    rows.push({
      "text, MB": text.length / 1e6,
      "build, s": milliseconds / 1e3,
      "MB/s": text.length / 1e3 / milliseconds,
      "bytes a character": indexBytes / text.length,
    });
  }
  printTable("The index, from opening the document until it is whole", rows);
}

async function main() {
  const whole = dictionary();
  const named = process.argv.slice(2);
  for (const [name, part] of Object.entries({ words, substrings, typing, builds })) {
    if (named.length === 0 || named.includes(name)) await part(whole);
  }
}

void main();
