/** The closest pair of two literal texts in one file: what the hover shows. */
import { closestPair } from "../../src/documents/closest-pair";
import { formatOf } from "../../src/extract/extract";
import type { Switches } from "../../src/model/options";
import type { DistanceAnswer } from "../../src/model/results";
import { matchingOf } from "../../src/query/parse";
import { pairQuery } from "../../src/query/query";
import { normalize } from "../../src/text/fold";
import { type RequestContext, runPaced } from "../workers/scheduling";
import { refuseSkipped } from "./file-set";
import { FileSearch } from "./search";
import type { Workspace } from "./workspace";

export interface DistanceRequest extends Switches {
  /** The file or open document. */
  name: string;
  a: string;
  b: string;
}

/** Only an open document approximates. Any other file is searched, which is exact. */
export async function measureDistance(
  workspace: Workspace,
  request: DistanceRequest,
  context: RequestContext,
): Promise<DistanceAnswer | null> {
  const texts: [string, string] = [request.a, request.b];
  const matching = matchingOf(request);
  const files = await workspace.selectText(request.name);
  const document = files.documents.at(0);
  if (document && !formatOf(document[0])) {
    return runPaced(closestPair(document[1], texts, matching, workspace.settings.epsilon), context);
  }
  const query = pairQuery(
    normalize(request.a, request.raw),
    normalize(request.b, request.raw),
    matching,
  );
  const { hits, notes } = await new FileSearch(
    query,
    { limit: 1 },
    workspace.resources,
    context,
  ).run(files);
  refuseSkipped(notes);
  const found = hits.at(0)?.finding;
  if (!found?.distance) return null;
  const { distance, matches, cell } = found;
  return { distance, matches, exact: true, ...(cell !== undefined && { cell }) };
}
