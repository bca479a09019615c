// Workspace search over one folder, beside ripgrep and SQLite FTS5.
import assert from "node:assert";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { loadSegments } from "../../server/indexing/cache";
import { compareNames } from "../../server/files/inputs";
import { Shortlist } from "../../server/indexing/shortlist";
import { parseQuery } from "../../src/query/parse";
import { Segment } from "../../src/index/segment";
import { type Server, startServer } from "../../test/support/lsp";
import { bible } from "./corpus";
import { geometricMean, median, printTable, time, timeAsync } from "./measure";
import { Fts5, timeRipgrep } from "./peers";
import { peakMemory, scratchFolder } from "./server";

const pairs = [
  ["rare", "mutex_lock kmalloc"],
  ["rare", "copy_from_user kfree_rcu"],
  ["mixed", "inode err"],
  ["mixed", "spin_lock_irqsave return"],
  ["frequent", "struct return"],
  ["frequent", "static int"],
].map(([kind, query]) => ({ kind, query, terms: query.split(" ") }));

// Debian's copy of the kernel has a .gitignore that leaves out everything, so no tool here obeys it.
const settings = { search: { useIgnoreFiles: false } };
const topFiles = (server: Server, query: string, more = {}) =>
  server.search({ query, perFile: 1, ...more });

async function medianOf(runs: number, work: () => Promise<unknown>): Promise<number> {
  const times = [];
  for (let run = 0; run < runs; run++) times.push(await timeAsync(work));
  return median(times);
}

/** The first request to a new server, and what it said. */
async function firstAnswer(folder: string, cacheDir: string, query: string) {
  const server = await startServer({ folders: [folder], cacheDir, settings });
  let answer;
  const milliseconds = await timeAsync(async () => (answer = await topFiles(server, query)));
  return { server, milliseconds, answer };
}

/** Hover times in an indexed book: idle, and while the workspace is indexed anew. */
async function hoverDuringBuild(server: Server) {
  const uri = "untitled:book";
  await server.open(uri, bible());
  const hover = () => server.ask("nearpair/distance", { uri, a: "moses", b: "sabbath" });
  await hover();
  await server.settled();
  const idle = await medianOf(50, hover);
  await server.ask("nearpair/rebuildIndex");
  const times = [];
  while ((await server.ask("nearpair/status")).indexing) {
    times.push(await timeAsync(hover));
    await delay(10);
  }
  return {
    "idle, ms": idle,
    "building, median": median(times),
    "building, slowest": Math.max(...times),
  };
}

/** The top 100 files by the index alone, as the server ranks them before it reads any. */
function rankAlone(segments: { segment: Segment; files: { name: string }[] }[], query: string) {
  const shortlist = new Shortlist(parseQuery(query, { wholeWord: true }), [], 100);
  for (const { segment, files } of segments) {
    shortlist.add(segment, files[0].name, (file) => files[file]);
  }
  return shortlist.sorted();
}

export async function benchmarkWorkspace(name: string, folder: string, peerRuns: number) {
  const textBytes = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .reduce((sum, entry) => sum + statSync(join(entry.parentPath, entry.name)).size, 0);
  timeRipgrep(folder, pairs[0].terms);
  const ripgrep = pairs.map(({ terms }) =>
    median(Array.from({ length: peerRuns }, () => timeRipgrep(folder, terms))),
  );

  const cold = [];
  for (const { query } of pairs) {
    const runs = [];
    for (let run = 0; run < peerRuns; run++) {
      runs.push(await firstAnswer(folder, scratchFolder(), query));
      await runs[run].server.kill();
    }
    cold.push({
      milliseconds: median(runs.map((run) => run.milliseconds)),
      answer: runs[0].answer,
    });
  }

  const cacheDir = scratchFolder();
  const { server } = await firstAnswer(folder, cacheDir, pairs[0].query);
  const buildTime = await timeAsync(() => server.settled());
  const { indexBytes } = (await server.settled()).files;
  for (let round = 0; round < 20; round++)
    for (const { query } of pairs) await topFiles(server, query);
  const rows = [];
  for (const [index, { kind, query }] of pairs.entries()) {
    assert.deepStrictEqual(await topFiles(server, query), cold[index].answer);
    const warm = await medianOf(11, () => topFiles(server, query));
    rows.push({
      pair: `${kind}: \`${query}\``,
      "ripgrep, ms": ripgrep[index],
      "no index, ms": cold[index].milliseconds,
      "÷ ripgrep": cold[index].milliseconds / ripgrep[index],
      "warm, ms": warm,
      "ripgrep ÷ warm": ripgrep[index] / warm,
    });
  }
  const speedUp = geometricMean(rows.map((row) => row["ripgrep ÷ warm"]));
  printTable(
    `${name}, top 100 files, whole requests: ${speedUp.toFixed(1)}× ripgrep's speed when warm`,
    rows,
  );

  const nearQueries = pairs.map(({ terms }) => terms.join(" NEAR/10 "));
  const nearAnswers = [];
  for (const query of nearQueries)
    nearAnswers.push(await topFiles(server, query, { wholeWord: true }));
  await delay(5000);
  const afterIdle = await timeAsync(() => topFiles(server, pairs[0].query));
  const memory = { peak: peakMemory(server), idle: (await server.settled()).memoryBytes / 1e6 };
  const hover = await hoverDuringBuild(server);
  await server.stop();

  const restarts = [];
  for (let run = 0; run < 3; run++) {
    const restart = await firstAnswer(folder, cacheDir, pairs[0].query);
    restarts.push(restart.milliseconds);
    await restart.server.stop();
  }

  const fts5 = new Fts5(folder, scratchFolder());
  const stored = await loadSegments(join(cacheDir, readdirSync(cacheDir)[0]));
  const segments = stored
    .map(({ buffer, files }) => ({
      segment: new Segment(buffer),
      files: files.map(({ path }) => ({ name: path })),
    }))
    .sort((a, b) => compareNames(a.files[0].name, b.files[0].name));
  for (let round = 0; round < 100; round++)
    for (const query of nearQueries) rankAlone(segments, query);
  const ranking = pairs.map(({ kind, terms }, index) => {
    const query = nearQueries[index];
    const words = nearAnswers[index].results.map(({ distance }) => distance?.words);
    assert.deepStrictEqual(
      rankAlone(segments, query).map(({ primary }) => primary),
      words,
    );
    const ours = median(Array.from({ length: 21 }, () => time(() => rankAlone(segments, query))));
    const theirs = fts5.timeQuery(terms);
    return {
      pair: `${kind}: \`${query}\``,
      "FTS5, ms": theirs,
      "ours, ms": ours,
      "FTS5 ÷ ours": theirs / ours,
    };
  });
  const lead = geometricMean(ranking.map((row) => row["FTS5 ÷ ours"]));
  printTable(`${name}, ranking alone, whole words: ${lead.toFixed(1)}× FTS5's speed`, ranking);

  printTable(`${name}, ${Math.round(textBytes / 1e6)} MB: the index`, [
    {
      "build, s": buildTime / 1e3,
      "FTS5's, s": fts5.buildTime / 1e3,
      "size ÷ text": indexBytes / textBytes,
      "FTS5's": fts5.bytes / textBytes,
      "restart, ms": median(restarts),
      "÷ build": median(restarts) / buildTime,
      "after 5 s idle, ms": afterIdle,
      "peak memory, MB": memory.peak,
      "at rest, MB": memory.idle,
    },
  ]);
  printTable(`${name}: a hover during a build`, [hover]);
}
