import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { seeded } from "../../support/random";
import { folderWith, pathsOf, serverOn } from "../../support/scratch";

test("A NEAR/n B finds the files that SQLite FTS5's NEAR finds, scanned and indexed", async () => {
  const random = seeded(1);
  const word = () => `w${Math.floor(40 * random.fraction() ** 2)}`;
  const texts = Array.from({ length: 80 }, () =>
    Array.from({ length: 50 }, () => word() + random.pick([" ", ", ", "\n", "(", " - "])).join(""),
  );
  const queries = Array.from({ length: 150 }, () => [word(), word(), random.below(8)]).filter(
    ([a, b]) => a !== b,
  );
  const input = [
    "create virtual table t using fts5(body);",
    ...texts.map((text, at) => `insert into t(rowid, body) values(${at}, '${text}');`),
    ...queries.map(
      ([a, b, words]) =>
        `select json_group_array(rowid) from t where t match 'NEAR(${a} ${b}, ${words})';`,
    ),
  ].join("\n");
  const theirs = execFileSync("sqlite3", ["-bail"], { input, encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(theirs.flat().length).toBeGreaterThan(1000);

  const folder = folderWith({ ...texts });
  const server = await serverOn([folder]);
  for (const setUp of ["nearpair/cancelIndexing", "nearpair/rebuildIndex"] as const) {
    await server.ask(setUp);
    await server.settled();
    for (const [at, [a, b, words]] of queries.entries()) {
      const query = `${a} NEAR/${words} ${b}`;
      const answer = await server.search({ query, wholeWord: true, perFile: 1, limit: 0 });
      const ours = pathsOf(answer, folder).map(Number);
      expect(
        ours.sort((x, y) => x - y),
        query,
      ).toEqual(theirs[at]);
    }
  }
});
