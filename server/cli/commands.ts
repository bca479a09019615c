/** The `search` and `map` commands: each calls the service once, and prints what it says. */
import { parseQuery, parseTerms } from "../../src/query/parse";
import type { Note } from "../files/inputs";
import type { FileScope } from "../service/file-set";
import { Service } from "../service/service";
import { defaultSettings } from "../service/settings";
import type { Workspace } from "../service/workspace";
import type { RequestContext } from "../workers/scheduling";
import type { CommandOptions } from "./arguments";
import { jsonLine, mapTable, plainLine, vimgrepLine } from "./format";
import { Targets } from "./targets";
import { painterFor, printLines, ProgressLine, warn } from "./terminal";

export const exitStatus = { found: 0, notFound: 1, failed: 2 };

/** After its answer, a run starts new index segments for this long. The next run carries on. */
const indexingTime = 2000;

interface Answer {
  lines: string[];
  notes: Note[];
  /** For a person at a terminal. */
  remark?: string;
}

export async function search(
  text: string,
  paths: string[],
  options: CommandOptions,
): Promise<void> {
  const request = { ...options, wholeWord: options.word, query: text };
  // A bad query is refused before standard input is waited for.
  parseQuery(text, request);
  const paint = painterFor(options);
  await run(paths, options, async (service, scope, context, targets) => {
    const { query, hits, truncated, notes, missing } = await service.search(
      { ...request, scope },
      context,
    );
    const lines = hits.map(({ name, finding }) => {
      const path = targets.pathOf(name);
      if (options.json) return jsonLine(path, finding);
      return options.vimgrep
        ? vimgrepLine(path, finding)
        : plainLine(path, finding, query.unit, paint);
    });
    const absent = missing.map((term) => query.terms[term].source).join(", ");
    if (absent) return { lines, notes, remark: `no match for ${absent}` };
    return {
      lines,
      notes,
      remark: truncated ? "there are more results; --limit 0 shows all" : undefined,
    };
  });
}

export async function map(text: string, paths: string[], options: CommandOptions): Promise<void> {
  const request = { ...options, wholeWord: options.word, terms: text };
  parseTerms(text);
  // A map reads every file, so an index would be of no use to it.
  await run(paths, { ...options, cache: false }, async (service, scope, context, targets) => {
    const outcome = await service.map({ ...request, scope }, context);
    const { pairs, notes } = outcome;
    if (pairs.length === 0) return { lines: [], notes, remark: "no two of the terms share a file" };
    if (!options.json && !options.vimgrep) {
      return { lines: mapTable(outcome, painterFor(options)), notes };
    }
    const format = options.json ? jsonLine : vimgrepLine;
    const lines = pairs.map(({ name, finding, exact }) =>
      format(targets.pathOf(name), finding, { exact }),
    );
    return { lines, notes };
  });
}

async function run(
  paths: string[],
  options: CommandOptions,
  answer: (
    service: Service,
    scope: FileScope,
    context: RequestContext,
    targets: Targets,
  ) => Promise<Answer>,
): Promise<void> {
  const targets = await Targets.of(paths, options);
  const service = new Service({ cacheDir: options.cache && options.cacheDir });
  const { workspace } = service;
  workspace.configure({ ...defaultSettings, folders: targets.folders });
  const { signal } = new AbortController();

  const progress = new ProgressLine("Searching");
  const { lines, notes, remark } = await answer(
    service,
    { named: targets.named },
    { signal, onProgress: progress.show },
    targets,
  ).finally(() => progress.clear());

  let hasFailed = false;
  for (const { name, kind, reason } of [...targets.notes, ...notes]) {
    const isError = kind !== "guessed" && targets.wasNamed(name);
    hasFailed ||= isError;
    warn(`${targets.pathOf(name)}: ${isError || kind === "guessed" ? "" : "skipped: "}${reason}`);
  }
  process.exitCode = exitStatus[hasFailed ? "failed" : lines.length > 0 ? "found" : "notFound"];
  await printLines(lines);
  if (remark && process.stderr.isTTY) warn(remark);
  if (options.cache) await extendIndex(workspace, options, signal).catch(() => undefined);
}

async function extendIndex(
  workspace: Workspace,
  options: CommandOptions,
  signal: AbortSignal,
): Promise<void> {
  const deadline = performance.now() + indexingTime;
  const progress = new ProgressLine("Indexing for next time");
  const ticker = setInterval(() => {
    const { indexed, total } = workspace.status().files;
    progress.show(indexed / total);
  }, 200);
  try {
    for (const { index } of workspace.folders) {
      // Under globs, files that are merely not listed would pass for deleted ones.
      if (!options.glob) await index.compact();
      await index.build(signal, deadline);
    }
  } finally {
    clearInterval(ticker);
    progress.clear();
  }
}
