/** The answers to Nearpair's own requests, and to the hover. Parameters are checked by the time they get here. */
import type { Hover, HoverParams } from "vscode-languageserver/node";
import type { FileNote, Result } from "../../src/model/results";
import type {
  MapPair,
  OtherEditorsRequests,
  Requests,
  Scope,
  TermInfo,
} from "../../src/protocol/messages";
import type { Term } from "../../src/query/query";
import { type Hit, withoutHighlights } from "../../src/search/hits";
import { isSkipped, type Note } from "../files/inputs";
import { type FileScope, refuseSkipped } from "../service/file-set";
import type { Service } from "../service/service";
import type { LspContext } from "./dispatch";
import type { Uris } from "./uris";

interface ServedRequests extends Requests, OtherEditorsRequests {
  "textDocument/hover": { params: HoverParams; answer: Hover | null };
}

export type Handlers = {
  [Method in keyof ServedRequests]: (
    params: ServedRequests[Method]["params"],
    context: LspContext,
  ) => Promise<ServedRequests[Method]["answer"]>;
};

export function createHandlers(service: Service, uris: Uris): Handlers {
  const { workspace } = service;
  let anchors: string[] = [];

  function scopeOf({ uri, include, exclude, filesToInclude, filesToExclude }: Scope): FileScope {
    const globs = { include, exclude, filesToInclude, filesToExclude };
    return { within: uri === undefined ? undefined : uris.nameOf(uri), ...globs };
  }

  /** Only a file that was asked for by name is reported as gone or binary, and that is an error. */
  function fileNotes(notes: Note[], asked?: string): { skipped: FileNote[]; warnings: FileNote[] } {
    refuseSkipped(notes.filter(({ kind }) => kind === "gone" || kind === "binary"));
    const noteOf = ({ name, reason }: Note): FileNote => ({ uri: uris.uriOf(name, asked), reason });
    return {
      skipped: notes.filter(isSkipped).map(noteOf),
      warnings: notes.filter((note) => !isSkipped(note)).map(noteOf),
    };
  }

  return {
    "nearpair/search": async (params, context) => {
      const resultOf = ({ name, finding }: Hit): Result => ({
        uri: uris.uriOf(name, params.uri),
        ...(params.details ? finding : withoutHighlights(finding)),
      });
      const { sendPartial } = context;
      const onPartial =
        sendPartial && ((hits: Hit[]) => sendPartial({ results: hits.map(resultOf) }));
      const request = { ...params, scope: scopeOf(params), onPartial };
      const { query, hits, truncated, notes, missing, searched, hints } = await service.search(
        request,
        context,
      );
      const { skipped, warnings } = fileNotes(notes, params.uri);
      const details = { terms: query.terms.map(infoOf), unit: query.unit, missing, warnings };
      const results = hits.map(resultOf);
      return { results, truncated, skipped, searched, hints, ...(params.details && { details }) };
    },

    "nearpair/distance": (params, context) =>
      service.distance({ ...params, name: uris.nameOf(params.uri) }, context),

    "nearpair/nearest": (params, context) =>
      service.nearest({ ...params, name: uris.nameOf(params.uri) }, context),

    "nearpair/setAnchors": ({ terms }) => {
      anchors = [...new Set(terms)];
      return Promise.resolve(null);
    },

    "textDocument/hover": async ({ textDocument, position }, context) => {
      const hover = await service.hover(
        { name: uris.nameOf(textDocument.uri), position, anchors },
        context,
      );
      if (!hover) return null;
      // As plain text, no anchor can be taken for markup.
      return { range: hover.range, contents: { kind: "plaintext", value: hover.lines.join("\n") } };
    },

    "nearpair/map": async (params, context) => {
      const request = { ...params, scope: scopeOf(params) };
      const { terms, pairs, order, countOrder, strips, notes, hints } = await service.map(
        request,
        context,
      );
      return {
        terms: terms.map(infoOf),
        order,
        countOrder,
        pairs: pairs.map(({ name, finding, exact, count, slices }) => ({
          ...({ uri: uris.uriOf(name, params.uri), ...finding, exact, count } as MapPair),
          ...(strips && { slices }),
        })),
        strips,
        skipped: fileNotes(notes, params.uri).skipped,
        ...(hints.length > 0 && { hints }),
      };
    },

    "nearpair/suggestTerms": ({ uri, count }, context) =>
      service.suggestTerms({ name: uris.nameOf(uri), count }, context),

    "nearpair/documentText": (params, context) =>
      service.documentText({ ...params, name: uris.nameOf(params.uri) }, context),

    "nearpair/status": () => Promise.resolve(workspace.status()),

    "nearpair/rebuildIndex": async () => {
      await workspace.rebuildIndex();
      return null;
    },

    "nearpair/prepare": () => workspace.prepare().then(() => null),

    "nearpair/cancelIndexing": () => {
      workspace.cancelIndexing();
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
