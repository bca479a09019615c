// Time and memory on hard inputs, each at one size and at ten times that, in a new server.
import { appendFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startServer, uriOf } from "../test/support/lsp";
import { dictionary, kernel, kernelCore } from "./support/corpus";
import { printTable, timeAsync } from "./support/measure";
import { peakMemory, scratchFolder } from "./support/server";

const megabyte = 1e6;
const prose = dictionary().replace(/[^\0-\x7f]/g, "?");
const logLines = "2031-04-05 12:00:01 INFO request served in 12 ms for user 4711\n".repeat(15_800);

/** The input, the query, and how to write the input at a `scale` of 1 or 10. */
const files: [string, string, (path: string, scale: number) => void][] = [
  ["10 MB of `a`", "a aa", (path, scale) => writeFileSync(path, "a".repeat(scale * 10 * megabyte))],
  [
    "4 MB of prose",
    "the of and to in is or as",
    (path, scale) => writeFileSync(path, prose.slice(0, scale * 4 * megabyte)),
  ],
  [
    "100,000 distinct words",
    "w1x zz9",
    (path, scale) => {
      const words = Array.from({ length: scale * 1e5 }, (_, at) => `w${at.toString(36)}`);
      writeFileSync(path, words.join(" "));
    },
  ],
  [
    "One line of 10 MB",
    "var return",
    (path, scale) => writeFileSync(path, "var a=1;return b;".repeat((scale * 10 * megabyte) / 17)),
  ],
  [
    "A log of 107 MB",
    "served 4711",
    (path, scale) => {
      for (let part = 0; part < scale * 107; part++) appendFileSync(path, logLines);
    },
  ],
];

/** One search with no index, the build, and the search again. */
async function measure(folder: string, query: string) {
  const settings = { search: { useIgnoreFiles: false } };
  const server = await startServer({ folders: [folder], cacheDir: scratchFolder(), settings });
  const search = () => timeAsync(() => server.search({ query, uri: uriOf(folder) }));
  const cold = await search();
  await server.settled();
  const figures = {
    "no index, ms": cold,
    "then, ms": await search(),
    "peak memory, MB": peakMemory(server),
  };
  await server.stop();
  return figures;
}

async function main() {
  const rows = [];
  for (const [input, query, write] of files) {
    for (const scale of [1, 10]) {
      const folder = scratchFolder();
      write(join(folder, "file"), scale);
      const label = scale === 1 ? input : "× 10";
      rows.push({ input: label, query: `\`${query}\``, ...(await measure(folder, query)) });
      rmSync(folder, { recursive: true });
    }
  }
  for (const [input, folder] of [
    ["92 MB of C", kernelCore()],
    ["× 14", kernel()],
  ]) {
    rows.push({ input, query: "`e t`", ...(await measure(folder, "e t")) });
  }
  printTable("Hard inputs", rows);
}

void main();
