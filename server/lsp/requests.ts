/** The answers to Nearpair's own requests. Parameters are checked by the time they get here. */
import type { MapPair, Requests, Scope, TermInfo } from "../../src/protocol/messages";
import type { FileNote } from "../../src/model/results";
import { limits, matchingOf, parseQuery, parseTerms } from "../../src/query/parse";
import type { Term } from "../../src/query/query";
import { normalize } from "../../src/text/fold";
import type { RequestContext } from "../workers/request-context";
import { withoutHighlights } from "../../src/search/hits";
import type { Note } from "../files/inputs";
import { UserError } from "../../src/base/errors";
import type { FileSet } from "../service/file-set";
import type { Workspace } from "../service/workspace";
import type { Uris } from "./uris";

export type Handlers = {
  [Method in keyof Requests]: (
    params: Requests[Method]["params"],
    job: RequestContext,
  ) => Promise<Requests[Method]["answer"]>;
};

const defaultSuggestions = 16;

/** `onFoldersUsed` is called whenever a request covers folders on disk. */
export function createHandlers(
  workspace: Workspace,
  uris: Uris,
  onFoldersUsed: () => void,
): Handlers {
  async function inScope<Answer>(
    scope: Scope,
    answer: (selection: FileSet) => Promise<Answer>,
  ): Promise<Answer> {
    const selection = await (scope.uri === undefined
      ? workspace.selectAll(scope)
      : workspace.select(uris.nameOf(scope.uri), scope));
    if (selection.folders.length > 0) onFoldersUsed();
    const answered = await answer(selection);
    // Only now, so that the first answer has every core, even after some cancelled tries.
    for (const folder of selection.folders) folder.keepIndexed();
    return answered;
  }

  async function selectText(uri: string): Promise<FileSet> {
    const selection = await workspace.select(uris.nameOf(uri));
    if (
      selection.folders.length === 0 &&
      selection.documents.length + selection.named.length === 1
    ) {
      return selection;
    }
    throw new UserError(`${uri} is a folder, and this request takes one file.`);
  }

  /** Only a file that was asked for by name is reported as gone or binary, and that is an error. */
  function fileNotes(notes: Note[], asked?: string): { skipped: FileNote[]; warnings: FileNote[] } {
    const refused = notes.find(({ kind }) => kind === "gone" || kind === "binary");
    if (refused) throw new UserError(`Cannot search ${refused.name}: ${refused.reason}.`);
    const noteOf = ({ name, reason }: Note): FileNote => ({ uri: uris.uriOf(name, asked), reason });
    return {
      skipped: notes.filter(({ kind }) => kind !== "guessed").map(noteOf),
      warnings: notes.filter(({ kind }) => kind === "guessed").map(noteOf),
    };
  }

  /** For answers that have no `skipped` list. */
  function refuseSkipped(notes: Note[]): void {
    const note = notes.find(({ kind }) => kind !== "guessed");
    if (note) throw new UserError(`Cannot search ${note.name}: ${note.reason}.`);
  }

  return {
    "nearpair/search": async (params, job) => {
      const query = parseQuery(params.query, params);
      const { hits, truncated, notes, missing } = await inScope(params, (selection) =>
        workspace.search(selection, query, params, job),
      );
      const { skipped, warnings } = fileNotes(notes, params.uri);
      const results = hits.map(({ name, finding }) => ({
        uri: uris.uriOf(name, params.uri),
        ...(params.details ? finding : withoutHighlights(finding)),
      }));
      const details = { terms: query.terms.map(infoOf), unit: query.unit, missing, warnings };
      return { results, truncated, skipped, ...(params.details && { details }) };
    },

    "nearpair/distance": async (params, job) => {
      const texts: [string, string] = [normalize(params.a), normalize(params.b)];
      const selection = await selectText(params.uri);
      const { answer, notes } = await workspace.distance(selection, texts, matchingOf(params), job);
      refuseSkipped(notes);
      return answer;
    },

    "nearpair/map": async (params, job) => {
      const terms = parseTerms(params.terms);
      const epsilon = params.epsilon ?? workspace.settings.epsilon;
      const { pairs, order, strips, notes } = await inScope(params, (selection) =>
        workspace.map(selection, { terms, epsilon, ...matchingOf(params) }, job),
      );
      return {
        terms: terms.map(infoOf),
        order,
        pairs: pairs.map(({ name, finding, exact, slices }) => ({
          ...({ uri: uris.uriOf(name, params.uri), ...finding, exact } as MapPair),
          ...(strips && { slices }),
        })),
        strips,
        skipped: fileNotes(notes, params.uri).skipped,
      };
    },

    "nearpair/suggestTerms": async ({ uri, count = defaultSuggestions }, job) => {
      const selection = await selectText(uri);
      const { words, notes } = await workspace.suggestTerms(
        selection,
        Math.min(count, limits.mapTerms),
        job,
      );
      refuseSkipped(notes);
      return words;
    },

    "nearpair/status": () => Promise.resolve(workspace.status()),

    "nearpair/rebuildIndex": async () => {
      onFoldersUsed();
      await Promise.all(workspace.folders.map((folder) => folder.rebuild()));
      return null;
    },

    "nearpair/cancelIndexing": () => {
      for (const folder of workspace.folders) folder.pause();
      return Promise.resolve(null);
    },
  };
}

function infoOf({ source, alternatives }: Term): TermInfo {
  const [{ kind, text }] = alternatives;
  return alternatives.length === 1 && kind === "literal"
    ? { text: source, literal: text }
    : { text: source };
}
