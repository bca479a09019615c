/**
 * The hints that go with an answer. They say when a query probably means something else than its
 * author thinks. For an answer with no result, they also say which switch would find a missing term,
 * and what was not searched, so that "nothing found" can be trusted.
 */
import type { Hint, Searched } from "../../src/model/feedback";
import type { Switches } from "../../src/model/options";
import { hintsFor } from "../../src/query/hints";
import type { Query } from "../../src/query/query";
import { normalize } from "../../src/text/fold";
import type { Wording } from "../files/omissions";
import type { FileSet } from "./file-set";
import type { SearchOutcome } from "./search";

/** A search that has been answered. */
export interface Answered {
  text: string;
  query: Query;
  files: FileSet;
  outcome: SearchOutcome;
  /** The switch. */
  documents?: boolean;
  /** Whether a query has any result in the same files, or with `isSample` in a fair part of them. */
  probe: (query: Query, isSample: boolean) => Promise<boolean>;
}

export async function explain(
  answered: Answered,
  wording: Wording,
): Promise<{ missing: number[]; hints: Hint[] }> {
  const { text, query, files, outcome, probe } = answered;
  if (outcome.hits.length > 0) return { missing: [], hints: hintsFor(text, [], query) };
  const missing = [...outcome.missing];
  for (const term of outcome.doubtful) {
    if (!(await probe(termAlone(query, term), false))) missing.push(term);
  }
  missing.sort((a, b) => a - b);
  const wasSearched = outcome.searched.files > 0;
  const hints = [
    ...hintsFor(text, wasSearched ? missing : [], query),
    ...(wasSearched && missing.length > 0 ? await switchHints(answered, missing[0]) : []),
    ...unsearchedHints(files, outcome.searched, answered.documents, wording),
  ];
  return { missing, hints };
}

/** What an empty answer did not search. `documents` is the request's switch. */
export function unsearchedHints(
  files: FileSet,
  searched: Searched,
  documents: boolean | undefined,
  wording: Wording,
): Hint[] {
  const hints = passedOverHints(searched, wording);
  if (!documents && !searched.documents && files.hasNotebook)
    hints.push({ message: "Notebooks' outputs were not searched.", switches: { documents: true } });
  return [...hints, ...files.hints(wording)];
}

function termAlone(query: Query, term: number): Query {
  return { ...query, terms: [query.terms[term]], root: { kind: "term", term: 0 }, excluded: [] };
}

/** Each way to match more, and how the term occurs if that finds it. */
const loosenings: [name: keyof Query & keyof Switches, value: boolean, how: string][] = [
  ["caseSensitive", false, "in another case"],
  ["wholeWord", false, "inside longer words"],
  ["ignoreAccents", true, "with other accents"],
  ["raw", false, "with other typography or invisible characters"],
];

async function switchHints({ query, probe }: Answered, term: number): Promise<Hint[]> {
  const { source } = query.terms[term];
  const finds = (switches: Switches): Promise<boolean> =>
    probe({ ...termAlone(query, term), ...switches }, true);
  const open = loosenings.filter(([name, value]) => (query[name] ?? false) !== value);
  const switchesOf = (some: typeof open): Switches =>
    Object.fromEntries(some.map(([name, value]) => [name, value]));
  if (open.length > 0 && (await finds(switchesOf(open)))) {
    let needed = open;
    for (const one of open) {
      const rest = needed.filter((other) => other !== one);
      if (rest.length > 0 && (await finds(switchesOf(rest)))) needed = rest;
    }
    const how = needed.map(([, , words]) => words).join(" and ");
    return [{ message: `${source} occurs only ${how}.`, switches: switchesOf(needed) }];
  }
  const namesInvisibles =
    normalize(source) !== normalize(source, true) || /\\(x|u00|c\[|0)/i.test(source);
  if (query.raw || !namesInvisibles || !(await finds({ raw: true }))) return [];
  return [
    { message: `${source} occurs only if invisible characters count.`, switches: { raw: true } },
  ];
}

/** For the files that were in scope, and could not be searched. */
function passedOverHints(searched: Searched, { cures }: Wording): Hint[] {
  const { documents, binary, noGrammar, tooLarge = 0, unreadable = 0 } = searched;
  const hints: Hint[] = [];
  if (documents) {
    const what = counted(documents, "archive or document was", "archives or documents were");
    hints.push({ message: `${what} passed over.`, switches: { documents: true } });
  }
  if (noGrammar) {
    hints.push({
      message:
        `${counted(noGrammar, "file holds", "files hold")} the terms, in a language whose ` +
        "functions are not known. A limit in lines, such as NEAR/40l, works in any file.",
    });
  }
  if (binary) {
    const cure = cures === "flags" ? " Try with -a" : "";
    hints.push({
      message: `${counted(binary, "binary file was", "binary files were")} passed over.${cure}`,
    });
  }
  // The command line has just named each of these, with its reason.
  if (tooLarge + unreadable > 0 && cures !== "flags") {
    hints.push({
      message: `${counted(tooLarge + unreadable, "file", "files")} could not be searched.`,
    });
  }
  return hints;
}

function counted(count: number, one: string, many: string): string {
  return count === 1 ? `1 ${one}` : `${grouped(count)} ${many}`;
}

/** `toLocaleString` would load the system's locale data, which takes longer than a small search. */
function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
