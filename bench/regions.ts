// What a region costs, and how well functions agree with two truths that use no tree-sitter.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { startServer, uriOf } from "../test/support/lsp";
import { bible, kernelCore } from "./support/corpus";
import { median, printTable, timeAsync } from "./support/measure";
import { scratchFolder } from "./support/server";
import { pause, serverOn } from "./support/workspace";

async function functionQueries(folder: string) {
  const rows = [];
  for (const query of [
    "mutex_lock( NOT BEFORE/function mutex_unlock(",
    "spin_lock( BEFORE/function GFP_KERNEL NOT ACROSS spin_unlock(",
  ]) {
    const server = await serverOn(folder);
    await server.search({ query: "heron otter" });
    await server.settled();
    const times = [];
    for (let round = 0; round < 4; round++) {
      await pause();
      times.push(await timeAsync(() => server.search({ query })));
    }
    await server.stop();
    rows.push({
      query: `\`${query}\``,
      "first, ms": times[0],
      "after, ms": median(times.slice(1)),
    });
  }
  printTable("Functions in 92 MB of C, with an index, each after a pause", rows);
}

async function proseQueries() {
  const file = join(scratchFolder(), "bible.txt");
  writeFileSync(file, bible());
  const server = await startServer({ cacheDir: scratchFolder() });
  const rows = [];
  for (const [a, b] of [
    ["moses", "pharaoh"],
    ["the", "lord"],
    ["camel", "and"],
  ]) {
    const limits = ["", "/sentence", "/paragraph"];
    const times = limits.map((): number[] => []);
    for (let round = 0; round < 9; round++) {
      for (const [index, limit] of limits.entries()) {
        times[index].push(
          await timeAsync(() =>
            server.search({ uri: uriOf(file), query: `${a} NEAR${limit} ${b}` }),
          ),
        );
      }
    }
    const [none, sentence, paragraph] = times.map(median);
    rows.push({
      terms: `\`${a} ${b}\``,
      "no limit, ms": none,
      "sentence, ×": sentence / none,
      "paragraph, ×": paragraph / none,
    });
  }
  await server.stop();
  printTable("Sentences and paragraphs in the Bible", rows);
}

/** By file, for each line that holds `return`: the last line of its function, or null. From 0. */
type Truth = Record<string, [line: number, end: number | null][]>;

const byPython = `
import ast, json, pathlib, sysconfig
root, truth = pathlib.Path(sysconfig.get_path("stdlib")), {}
for path in root.rglob("*.py"):
    if {"site-packages", "test", "tests"} & set(path.parts): continue
    found = truth[str(path)] = []
    def visit(node, end):
        if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)): end = node.end_lineno - 1
        if isinstance(node, ast.Return): found.append([node.lineno - 1, end])
        for child in ast.iter_child_nodes(node): visit(child, end)
    visit(ast.parse(path.read_bytes()), None)
print(json.dumps([str(root), truth]))`;

/** In the kernel's style, a function's body runs from a brace in column 0 to the next. */
function byBraces(paths: string[]): Truth {
  const truthOf = (path: string) => {
    const lines = readFileSync(path, "latin1").split("\n");
    let end: number | null = null;
    return lines.flatMap((text, line) => {
      if (text.startsWith("{"))
        end = lines.findIndex((other, at) => at > line && other.startsWith("}"));
      else if (line === end) end = null;
      return /^\t+return\b/.test(text) ? [[line, end]] : [];
    });
  };
  return Object.fromEntries(paths.map((path) => [path, truthOf(path)])) as Truth;
}

async function agreement(
  corpus: string,
  folder: string,
  include: string,
  truthFor: (paths: string[]) => Truth,
) {
  const server = await serverOn(folder);
  const ask = async (query: string, perFile = 0) =>
    (
      await server.search({
        query,
        perFile,
        include: [include],
        exclude: ["site-packages", "test", "tests"],
        limit: 0,
        wholeWord: true,
      })
    ).results;
  const truth = truthFor((await ask("return", 1)).map(({ uri }) => fileURLToPath(uri)));
  const ours = new Map(
    (await ask("return NOT NEAR/function zqnever")).map(({ uri, matches, region }) => [
      `${fileURLToPath(uri)}:${matches[0].range.start.line}`,
      region.range.end.line,
    ]),
  );
  await server.stop();
  const verdicts = Object.entries(truth).flatMap(([path, lines]) =>
    lines.map(([line, end]) => (ours.get(`${path}:${line}`) ?? null) === end),
  );
  const share = verdicts.filter(Boolean).length / verdicts.length;
  return { corpus, returns: String(verdicts.length), "agree, %": (100 * share).toFixed(2) };
}

async function main() {
  await functionQueries(kernelCore());
  await proseQueries();
  const [root, python] = JSON.parse(
    execFileSync("python3", ["-W", "ignore", "-c", byPython], {
      encoding: "utf8",
      maxBuffer: Infinity,
    }),
  );
  printTable("Each return statement is in a function that ends where the truth says", [
    await agreement("Python's standard library, by `ast`", root, "*.py", () => python),
    await agreement("92 MB of the kernel, by braces in column 0", kernelCore(), "*.c", byBraces),
  ]);
}

void main();
