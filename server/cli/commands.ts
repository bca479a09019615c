/** The `search` and `map` commands: each calls the service once, and prints what it says. */
import { readFileSync } from "node:fs";
import { UserError } from "../../src/base/errors";
import type { Finding, Unit } from "../../src/model/results";
import { parseQuery, parseTerms } from "../../src/query/parse";
import { compareNames, isSkipped, type Note } from "../files/inputs";
import type { FileScope } from "../service/file-set";
import { type SearchRequest, Service } from "../service/service";
import { defaultSettings } from "../service/settings";
import type { RequestContext } from "../workers/scheduling";
import type { CountedHit } from "../workers/tasks/scan";
import type { CommandOptions } from "./arguments";
import {
  contextLines,
  hintLine,
  jsonLine,
  mapTable,
  pathLine,
  plainLine,
  vimgrepLine,
} from "./format";
import { indexForNextTime } from "./indexing";
import { unquotedTermsCure, unreadInputWarning } from "./mistakes";
import { NotebookPlaces } from "./notebook-place";
import { noteLines } from "./notes";
import { Targets } from "./targets";
import { painterFor, printable, printLines, ProgressLine, warn } from "./terminal";

export const exitStatus = { found: 0, notFound: 1, failed: 2 };

export async function search(
  text: string,
  paths: string[],
  options: CommandOptions,
): Promise<void> {
  const run = await Run.start("search", text, paths, options);
  const listsFiles = options.filesWithMatches ?? options.count ?? false;
  const request: SearchRequest = {
    ...options,
    query: text,
    scope: run.scope,
    limit: options.limit ?? (listsFiles ? 0 : undefined),
    perFile: options.filesWithMatches ? 1 : options.perFile,
    context: listsFiles || options.vimgrep ? undefined : options.context,
    countsByFile: options.count,
    byteColumn: options.vimgrep,
    displayName: (name) => run.targets.pathOf(name),
  };
  const outcome = await run.withProgress((context) => run.service.search(request, context));
  const { query, hits, truncated, missing } = outcome;
  await run.print(linesOf(hits, query.unit, run.targets, options), hits.length > 0, outcome.notes);
  if (missing.length > 0)
    remark(`no match for ${missing.map((term) => query.terms[term].source).join(", ")}`);
  if (truncated) remark("there are more results; --limit 0 shows all");
  for (const hint of outcome.hints) warn(hintLine(hint));
  await indexForNextTime(run.service.workspace, {
    isListingPartial: options.glob !== undefined,
    documents: options.documents,
  });
}

export async function map(text: string, paths: string[], options: CommandOptions): Promise<void> {
  // A map reads every file, so an index would be of no use to it.
  const run = await Run.start("map", text, paths, { ...options, cache: false });
  const request = {
    ...options,
    terms: text,
    scope: run.scope,
    displayName: (name: string) => run.targets.pathOf(name),
  };
  const outcome = await run.withProgress((context) => run.service.map(request, context));
  const { pairs, notes } = outcome;
  const lineOf = ({ name, finding, exact }: (typeof pairs)[number]): string =>
    options.json ? jsonLine(run.targets.pathOf(name), finding, { exact }) : forVim(name, finding);
  const forVim = vimgrepFormat(run.targets);
  const isTable = !options.json && !options.vimgrep && pairs.length > 0;
  await run.print(
    isTable ? mapTable(outcome, painterFor(options)) : pairs.map(lineOf),
    pairs.length > 0,
    notes,
  );
  if (pairs.length === 0) remark("no two of the terms share a file");
  for (const hint of outcome.hints) warn(hintLine(hint));
}

/** What both commands do round their one call: read the paths, show progress, report and exit. */
class Run {
  readonly service: Service;
  readonly scope: FileScope;

  private constructor(
    readonly targets: Targets,
    options: CommandOptions,
    private readonly cure?: string,
  ) {
    this.service = new Service({ cacheDir: options.cache && options.cacheDir, cures: "flags" });
    this.service.workspace.configure({ ...defaultSettings, folders: targets.folders });
    this.scope = { named: targets.named };
  }

  static async start(
    command: "search" | "map",
    text: string,
    paths: string[],
    options: CommandOptions,
  ): Promise<Run> {
    const cure = unquotedTermsCure(command === "map" ? "nearpair map" : "nearpair", text, paths);
    try {
      // A bad query is refused before standard input is waited for.
      (command === "map" ? parseTerms : parseQuery)(text, options);
    } catch (error) {
      throw cure && error instanceof Error ? new UserError(`${error.message} ${cure}`) : error;
    }
    const warning = paths.length === 0 && unreadInputWarning();
    if (warning) warn(warning);
    return new Run(await Targets.of(paths, options), options, cure);
  }

  async withProgress<Answer>(ask: (context: RequestContext) => Promise<Answer>): Promise<Answer> {
    const progress = new ProgressLine();
    const { signal } = new AbortController();
    return ask({ signal, onProgress: progress.show }).finally(() => progress.clear());
  }

  /** As in ripgrep, a named path that cannot be searched is an error, and any other a warning. */
  async print(lines: Iterable<string>, hasFound: boolean, notes: Note[]): Promise<void> {
    const { targets } = this;
    process.exitCode = hasFound ? exitStatus.found : exitStatus.notFound;
    const all = [...targets.notes, ...notes.toSorted((a, b) => compareNames(a.name, b.name))];
    const isError = (note: Note): boolean =>
      isSkipped(note) && targets.wasNamed(note.name) && note.kind !== "noGrammar";
    if (all.some(isError)) process.exitCode = exitStatus.failed;
    for (const line of noteLines(all, targets, isError)) warn(line);
    if (this.cure) warn(this.cure);
    await printLines(lines);
  }
}

function* linesOf(
  hits: CountedHit[],
  unit: Unit,
  targets: Targets,
  options: CommandOptions,
): Iterable<string> {
  const paint = painterFor(options);
  const forVim = vimgrepFormat(targets);
  for (const [index, { name, finding, count }] of hits.entries()) {
    const path = targets.pathOf(name);
    if (options.filesWithMatches ?? options.count) {
      if (options.json) yield printable(JSON.stringify({ path, count }));
      else if (count === undefined) yield pathLine(path, paint);
      else yield targets.isOneFile ? `${count}` : `${pathLine(path, paint)}:${count}`;
    } else if (options.json) {
      yield jsonLine(path, finding);
    } else if (options.vimgrep) {
      yield forVim(name, finding);
    } else if (finding.context) {
      if (index > 0) yield "--";
      yield* contextLines(path, finding, unit, paint);
    } else {
      yield plainLine(path, finding, unit, paint);
    }
  }
}

/** Each notebook is read once, however many results it has. */
function vimgrepFormat(targets: Targets): (name: string, finding: Finding) => string {
  const notebooks = new Map<string, NotebookPlaces>();
  return (name, { matches, snippet, cell, byteColumn }) => {
    const { start } = matches[0].range;
    let place = { line: start.line, byteColumn: byteColumn ?? start.character };
    if (cell !== undefined) {
      const notebook = notebooks.get(name) ?? new NotebookPlaces(readFileSync(name, "utf8"));
      notebooks.set(name, notebook);
      place = notebook.placeOf(cell, start);
    }
    return vimgrepLine(targets.pathOf(name), place, snippet);
  };
}

/** A person at a terminal is glad of this, and a script has the exit status. */
function remark(message: string): void {
  if (process.stderr.isTTY) warn(message);
}
