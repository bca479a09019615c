// Workspace search as a person meets it: each query once, after a pause, beside ripgrep.
import assert from "node:assert";
import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { type Server, startServer } from "../../test/support/lsp";
import { geometricMean, printTable, timeAsync } from "./measure";
import { timeCommand, timeRipgrep } from "./peers";
import { peakMemory, scratchFolder } from "./server";

export const pairs = [
  ["rare", "mutex_lock kmalloc"],
  ["rare", "copy_from_user kfree_rcu"],
  ["mixed", "inode err"],
  ["mixed", "spin_lock_irqsave return"],
  ["frequent", "struct return"],
  ["frequent", "static int"],
].map(([kind, query]) => ({ kind, query, terms: query.split(" ") }));

export const pause = () => delay(6000);

// Debian's copy of the kernel has a .gitignore that leaves out everything, so no tool here obeys it.
export const serverOn = (folder: string, cacheDir = scratchFolder()) =>
  startServer({ folders: [folder], cacheDir, settings: { search: { useIgnoreFiles: false } } });

export function textBytesIn(folder: string): number {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .reduce((sum, entry) => sum + statSync(join(entry.parentPath, entry.name)).size, 0);
}

/** Milliseconds for the top 100 files. */
function timeSearch(server: Server, query: string, more = {}): Promise<number> {
  return timeAsync(async () => {
    assert((await server.search({ query, perFile: 1, ...more })).results.length > 0, query);
  });
}

/** Peak and resting memory of a server that is told that it has 16 cores. */
async function memoryOnManyCores(folder: string) {
  const preload = join(scratchFolder(), "cores.cjs");
  writeFileSync(preload, 'require("node:os").availableParallelism = () => 16;');
  process.env.NODE_OPTIONS = `--require=${preload}`;
  const starting = serverOn(folder);
  delete process.env.NODE_OPTIONS;
  const server = await starting;
  for (const { query } of pairs) {
    await timeSearch(server, query);
    await server.settled();
  }
  return memoryOf(server);
}

async function memoryOf(server: Server) {
  await pause();
  const memory = {
    "at rest, MB": (await server.settled()).memoryBytes / 1e6,
    "peak, MB": peakMemory(server),
  };
  await server.stop();
  return memory;
}

export async function benchmarkWorkspace(name: string, folder: string) {
  const peer = pairs.map(({ terms }) => timeRipgrep(folder, terms));
  const rows = [];
  const report = (search: string, ours: number, ripgrep: number) =>
    rows.push({ search, ms: ours, "ripgrep, ms": ripgrep, "ripgrep ÷ ours": ripgrep / ours });
  const [rare, frequent] = [pairs[0].query, pairs[4].query];

  const cacheDir = scratchFolder();
  let server = await serverOn(folder, cacheDir);
  const start = performance.now();
  let firstResults: number | undefined;
  server.connection.onUnhandledProgress(() => (firstResults ??= performance.now() - start));
  report("No index yet", await timeSearch(server, rare, { partialResultToken: 1 }), peer[0]);
  const buildTime = await timeAsync(() => server.settled());

  const ratios = [];
  for (const [index, { kind, terms }] of pairs.entries()) {
    await pause();
    // In the other order, so that no query is asked twice.
    const query = terms.toReversed().join(" ");
    const milliseconds = await timeSearch(server, query);
    report(`After a pause, ${kind}: \`${query}\``, milliseconds, peer[index]);
    ratios.push(peer[index] / milliseconds);
  }
  const regexes = [String.raw`mutex_lock\w*`, String.raw`kmallo[c_]\w*`];
  const regexPeer = timeRipgrep(folder, regexes);
  await pause();
  report(
    "Two regular expressions",
    await timeSearch(server, `/${regexes.join("/ /")}/`),
    regexPeer,
  );
  await pause();
  const fresh = join(folder, "fs", "just-written.txt");
  writeFileSync(fresh, "zqheron and zqotter\n");
  report(
    "A file just written",
    await timeSearch(server, "zqheron zqotter").finally(() => rmSync(fresh)),
    peer[0],
  );
  const { indexBytes } = (await server.settled()).files;
  const memory = [{ cores: 2, ...(await memoryOf(server)) }];

  server = await serverOn(folder, cacheDir);
  report("After a restart", await timeSearch(server, rare), peer[0]);
  await server.stop();
  const command = (query: string) =>
    timeCommand(["--cache-dir", cacheDir, "--no-ignore", "--per-file", "1", query, folder]);
  report("Command line, rare", command(rare), peer[0]);
  report("Command line, frequent", command(frequent), peer[4]);
  memory.push({ cores: 16, ...(await memoryOnManyCores(folder)) });

  printTable(`${name}: after a pause, ${geometricMean(ratios).toFixed(1)}× ripgrep's speed`, rows);
  printTable(`${name}: the index`, [
    {
      "first results with none, ms": firstResults ?? NaN,
      "build, s": buildTime / 1e3,
      "size ÷ text": indexBytes / textBytesIn(folder),
    },
  ]);
  printTable(`${name}: memory`, memory);
}
