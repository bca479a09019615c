/** A term's nearest match on each side of a word in one file: what the hover leads with. */
import { UserError } from "../../src/base/errors";
import { nearestInDocument } from "../../src/documents/nearest";
import { formatOf } from "../../src/extract/extract";
import type { NearestAnswer } from "../../src/model/nearest";
import type { Switches } from "../../src/model/options";
import type { Position } from "../../src/model/results";
import { matchingOf, parseQuery } from "../../src/query/parse";
import { hasRegex, type Term } from "../../src/query/query";
import { normalize } from "../../src/text/fold";
import { type RequestContext, runPaced } from "../workers/scheduling";
import { inputOf, refuseSkipped } from "./file-set";
import type { Workspace } from "./workspace";

export interface NearestRequest extends Switches {
  /** The file or open document. */
  name: string;
  position: Position;
  term: string;
  /** Reads `term` as one term of a query, and not as literal text. */
  syntax?: boolean;
}

export async function findNearest(
  workspace: Workspace,
  request: NearestRequest,
  context: RequestContext,
): Promise<NearestAnswer> {
  const query = { ...matchingOf(request), term: termOf(request), position: request.position };
  const { named, documents } = await workspace.selectText(request.name);
  const document = documents.at(0);
  // A runaway regular expression can only be stopped by ending its thread.
  const isWatched = hasRegex([query.term]);
  if (document && !formatOf(document[0]) && !isWatched) {
    return runPaced(nearestInDocument(document[1], query), context);
  }
  const input = document ? inputOf(document) : named[0];
  const options = { signal: context.signal, isWatched };
  const { answer, notes } = await workspace.resources.searchers.run(
    "nearest",
    { input, query },
    options,
  );
  refuseSkipped(notes);
  if (answer) return answer;
  throw new UserError(
    `A position in ${request.name} could be in any of its cells. Open the cell as a document, and ask about that.`,
  );
}

function termOf({ term, syntax, ...switches }: NearestRequest): Term {
  if (!syntax)
    return {
      source: term,
      alternatives: [{ kind: "literal", text: normalize(term, switches.raw) }],
    };
  const { terms } = parseQuery(term, switches);
  if (terms.length > 1) throw new UserError(`"term" must be one term, and ${term} is several.`);
  return terms[0];
}
