/**
 * The one service under every front. A front parses its own syntax, calls a method here, and prints
 * the answer. Queries, defaults, scope and the explanation of an empty answer are all dealt with
 * on this side, so the fronts cannot disagree.
 *
 *     const service = new Service({ cacheDir, isLongLived: true });
 *     service.workspace.configure({ ...defaultSettings, folders: [{ root, rules }] });
 *     const { hits } = await service.search({ query: "lock NEAR/5 door", scope: {} }, { signal });
 *
 * A text is known by its *name*: its absolute path, or its URI if it is no file.
 */
import { basename, join, resolve } from "node:path";
import { UserError } from "../../src/base/errors";
import type { Hint } from "../../src/model/feedback";
import type { NearestAnswer } from "../../src/model/nearest";
import type { Switches } from "../../src/model/options";
import type { DistanceAnswer, Unit } from "../../src/model/results";
import type { DocumentText, DocumentTextParams } from "../../src/protocol/messages";
import { parseQuery } from "../../src/query/parse";
import type { Query } from "../../src/query/query";
import type { Wording } from "../files/omissions";
import { pathIn } from "../files/paths";
import { userCacheDir } from "../indexing/cache";
import type { RequestContext } from "../workers/scheduling";
import { type DistanceRequest, measureDistance } from "./distance";
import { explain, unsearchedHints } from "./explain";
import { type FileScope, type FileSet, inputOf, refuseSkipped } from "./file-set";
import { describeHover, type HoverRequest, type HoverText } from "./hover";
import { mapFiles, type MapOutcome, mapQueryOf, type MapRequest, suggestTerms } from "./map";
import { findNearest, type NearestRequest } from "./nearest";
import { listedSoFar } from "./read-ahead";
import { createResources, readingFor, type ServiceEvents } from "./resources";
import { FileSearch, type FileSearchOptions, type SearchOutcome } from "./search";
import { Workspace } from "./workspace";

export interface ServiceOptions {
  /** Where indexes are kept: the user's cache folder if absent, and nowhere if false. */
  cacheDir?: string | false;
  /** More requests will follow, so folders are indexed in the background once they are searched. */
  isLongLived?: boolean;
  /** What hints offer as a cure. Settings by default. */
  cures?: Wording["cures"];
  events?: Partial<ServiceEvents>;
}

export interface SearchRequest extends Switches, FileSearchOptions {
  query: string;
  scope: FileScope;
  unit?: Unit;
  /** How a hint names a file. By default, by its path in the workspace. */
  displayName?: (name: string) => string;
}

export class Service {
  readonly workspace: Workspace;

  constructor(private readonly options: ServiceOptions) {
    const { cacheDir = userCacheDir(), isLongLived = false, events } = options;
    const cacheFolder = cacheDir === false ? undefined : resolve(cacheDir);
    this.workspace = new Workspace({
      ...createResources(cacheFolder, events),
      isWatching: isLongLived,
    });
  }

  async search(
    request: SearchRequest,
    context: RequestContext,
  ): Promise<SearchOutcome & { query: Query; hints: Hint[] }> {
    const query = parseQuery(request.query, request);
    const { workspace } = this;
    const { scope, documents, binaryAsText } = request;
    const selecting = workspace.select(scope);
    const isFirst = scope.within === undefined && workspace.folders.some(({ isOpen }) => !isOpen);
    const ahead = isFirst ? listedSoFar(workspace, scope, selecting) : undefined;
    const outcome = await new FileSearch(query, request, workspace.resources, context).run(
      selecting,
      ahead,
    );
    const files = await selecting;
    const probe = async (other: Query, isSample: boolean): Promise<boolean> => {
      const options = { limit: 1, documents, binaryAsText, isSample };
      const search = new FileSearch(other, options, workspace.resources, {
        signal: context.signal,
      });
      return (await search.run(files)).hits.length > 0;
    };
    const explanation = await explain(
      { text: request.query, query, files, outcome, documents, probe },
      this.wordingFor(request),
    );
    this.keepIndexed(files);
    return { ...outcome, query, ...explanation };
  }

  async map(request: MapRequest, context: RequestContext): Promise<MapOutcome & { hints: Hint[] }> {
    const { resources, settings } = this.workspace;
    const query = mapQueryOf(request, settings.epsilon);
    const files = await this.workspace.select(request.scope);
    const outcome = await mapFiles(
      files,
      query,
      readingFor(request, resources),
      resources.searchers,
      context,
    );
    this.keepIndexed(files);
    const { pairs, searched } = outcome;
    const wording = this.wordingFor(request);
    const hints =
      pairs.length > 0 ? [] : unsearchedHints(files, searched, request.documents, wording);
    return { ...outcome, hints };
  }

  distance(request: DistanceRequest, context: RequestContext): Promise<DistanceAnswer | null> {
    return measureDistance(this.workspace, request, context);
  }

  nearest(request: NearestRequest, context: RequestContext): Promise<NearestAnswer> {
    return findNearest(this.workspace, request, context);
  }

  hover(request: HoverRequest, context: RequestContext): Promise<HoverText | undefined> {
    return describeHover(this.workspace, request, context);
  }

  suggestTerms(
    request: { name: string; count?: number },
    context: RequestContext,
  ): Promise<string[]> {
    return suggestTerms(this.workspace, request, context);
  }

  /** The text that the results in an archive, a document or a notebook's outputs refer to. */
  async documentText(
    { name, cell, lines }: Omit<DocumentTextParams, "uri"> & { name: string },
    { signal }: RequestContext,
  ): Promise<DocumentText> {
    const { named, documents } = await this.workspace.selectText(name);
    const [input] = [...named, ...documents.map(inputOf)];
    const { searchers } = this.workspace.resources;
    const { answer, note } = await searchers.run(
      "documentText",
      { input, cell, lines },
      { signal },
    );
    refuseSkipped(note ? [note] : []);
    if (answer) return answer;
    throw new UserError(
      cell === undefined
        ? `${name} is a notebook, so "cell" is required.`
        : `${name} has no cell ${cell}.`,
    );
  }

  private wordingFor({ displayName }: Partial<Wording>): Wording {
    return {
      cures: this.options.cures ?? "settings",
      displayName: displayName ?? ((name) => this.workspacePathOf(name)),
    };
  }

  /** As an editor shows it: from its folder, with that folder's name if there are several. */
  private workspacePathOf(name: string): string {
    const folder = this.workspace.folderOf(name)?.settings;
    if (!folder) return name;
    const path = pathIn(folder.root, name);
    if (path && this.workspace.folders.length === 1) return path;
    return join(folder.name ?? basename(folder.root), path);
  }

  /** Indexing starts only after an answer, so that the first one has every core. */
  private keepIndexed({ folders }: FileSet): void {
    if (this.options.isLongLived) for (const folder of folders) folder.keepIndexed();
  }
}
