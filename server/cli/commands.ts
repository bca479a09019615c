import { resolve } from "node:path";
import { matchingOf, parseQuery, parseTerms } from "../../src/query/parse";
import type { RequestContext } from "../workers/request-context";
import { userCacheDir } from "../indexing/cache";
import type { Note } from "../files/inputs";
import type { FileSet } from "../service/file-set";
import { defaultSettings, Workspace } from "../service/workspace";
import { jsonLine, mapTable, plainLine, vimgrepLine } from "./format";
import type { Options } from "./program";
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

export async function search(text: string, paths: string[], options: Options): Promise<void> {
  const query = parseQuery(text, { ...options, wholeWord: options.word });
  const paint = painterFor(options);
  await run(paths, options, async (workspace, selection, job, targets) => {
    const { hits, truncated, notes, missing } = await workspace.search(
      selection,
      query,
      options,
      job,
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

export async function map(text: string, paths: string[], options: Options): Promise<void> {
  const query = {
    terms: parseTerms(text),
    epsilon: options.epsilon ?? defaultSettings.epsilon,
    ...matchingOf({ ...options, wholeWord: options.word }),
  };
  // A map reads every file, so an index would be of no use to it.
  await run(paths, { ...options, cache: false }, async (workspace, selection, job, targets) => {
    const outcome = await workspace.map(selection, query, job);
    const { pairs, notes } = outcome;
    if (pairs.length === 0) return { lines: [], notes, remark: "no two of the terms share a file" };
    if (!options.json && !options.vimgrep) {
      return { lines: mapTable(query.terms, outcome, painterFor(options)), notes };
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
  options: Options,
  answer: (
    workspace: Workspace,
    selection: FileSet,
    job: RequestContext,
    targets: Targets,
  ) => Promise<Answer>,
): Promise<void> {
  const targets = await Targets.of(paths, options);
  const cacheDir = options.cache ? resolve(options.cacheDir ?? userCacheDir()) : undefined;
  const ignore = (): undefined => undefined;
  const workspace = new Workspace(cacheDir, {
    onChange: ignore,
    onFilesChanged: ignore,
    onError: ignore,
  });
  workspace.configure({ ...defaultSettings, folders: targets.folders });
  const { signal } = new AbortController();

  const progress = new ProgressLine("Searching");
  const { lines, notes, remark } = await workspace
    .selectAll({}, targets.named)
    .then((selection) =>
      answer(workspace, selection, { signal, onProgress: progress.show }, targets),
    )
    .finally(() => progress.clear());

  let hasFailed = false;
  for (const { name, kind, reason } of [...targets.notes, ...notes]) {
    const isError = kind !== "guessed" && targets.wasNamed(name);
    hasFailed ||= isError;
    warn(`${targets.pathOf(name)}: ${isError || kind === "guessed" ? "" : "skipped: "}${reason}`);
  }
  process.exitCode = exitStatus[hasFailed ? "failed" : lines.length > 0 ? "found" : "notFound"];
  await printLines(lines);
  if (remark && process.stderr.isTTY) warn(remark);
  if (cacheDir) await extendIndex(workspace, options, signal).catch(ignore);
}

async function extendIndex(
  workspace: Workspace,
  options: Options,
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
