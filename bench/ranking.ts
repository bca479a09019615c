// The index by itself, beside SQLite FTS5: its build, its size, and ranking the top 100 files.
import assert from "node:assert";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { LiveSegment } from "../server/indexing/live-segment";
import { SegmentFile } from "../server/indexing/segment-file";
import { Shortlist } from "../server/indexing/shortlist";
import { runToEnd } from "../src/base/interruptible";
import { parseQuery } from "../src/query/parse";
import { kernel, kernelCore } from "./support/corpus";
import { median, printTable, time, timeAsync } from "./support/measure";
import { Fts5 } from "./support/peers";
import { scratchFolder } from "./support/server";
import { pairs, serverOn, textBytesIn } from "./support/workspace";

/** As the server ranks files before it reads any. */
function rankAlone(segments: LiveSegment[], query: string) {
  const shortlist = new Shortlist(parseQuery(query, { wholeWord: true }), [], 100);
  for (const live of segments) runToEnd(shortlist.add(live, (file) => live.entries[file]));
  return shortlist.sorted();
}

function segmentsIn(cacheDir: string): LiveSegment[] {
  const folder = join(cacheDir, readdirSync(cacheDir)[0]);
  return readdirSync(folder)
    .map((name) => SegmentFile.open(join(folder, name)))
    .map(
      (file) =>
        new LiveSegment(
          file,
          file.segment.files.paths().map((name) => ({ name })),
        ),
    )
    .sort((a, b) => (a.leastNameIn() < b.leastNameIn() ? -1 : 1));
}

async function compare(name: string, folder: string) {
  const queries = pairs.map(({ terms }) => terms.join(" NEAR/10 "));
  const cacheDir = scratchFolder();
  const server = await serverOn(folder, cacheDir);
  await server.search({ query: queries[0] });
  const buildTime = await timeAsync(() => server.settled());
  const { indexBytes } = (await server.settled()).files;
  const answers = [];
  for (const query of queries)
    answers.push(await server.search({ query, perFile: 1, wholeWord: true }));
  await server.stop();

  const fts5 = new Fts5(folder, scratchFolder());
  const segments = segmentsIn(cacheDir);
  for (let round = 0; round < 100; round++) for (const query of queries) rankAlone(segments, query);
  const rows = pairs.map(({ kind, terms }, index) => {
    const query = queries[index];
    assert.deepStrictEqual(
      rankAlone(segments, query).map(({ primary }) => primary),
      answers[index].results.map(({ distance }) => distance.words),
    );
    const ours = median(Array.from({ length: 21 }, () => time(() => rankAlone(segments, query))));
    const theirs = fts5.timeQuery(terms);
    return {
      pair: `${kind}: \`${query}\``,
      ms: ours,
      "FTS5, ms": theirs,
      "FTS5 ÷ ours": theirs / ours,
    };
  });
  printTable(`${name}: ranking alone`, rows);
  const bytes = textBytesIn(folder);
  printTable(`${name}: the index`, [
    {
      "build, s": buildTime / 1e3,
      "FTS5's, s": fts5.buildTime / 1e3,
      "size ÷ text": indexBytes / bytes,
      "FTS5's": fts5.bytes / bytes,
    },
  ]);
}

void compare("92 MB", kernelCore()).then(() => compare("The kernel", kernel()));
