/**
 * What a folder's rules leave out, counted and put into words. An answer must never be empty in
 * silence, so each sentence names the rule, and the flag or setting that lifts it.
 *
 * A directory that is left out is not read, so it counts once, whatever it holds.
 */
import { UserError } from "../../src/base/errors";
import type { Hint } from "../../src/model/feedback";
import type { Catalog } from "./catalog";
import type { FileFilter } from "./filter";
import type { ListingRules } from "./rules";

/** Why a file or a directory is not listed. */
export type Omission =
  | { cause: "ignored"; file: string; glob: string }
  | { cause: "excluded"; glob: string }
  /** There are globs that say what to search, and it matches none of them. */
  | { cause: "unmatched" }
  | { cause: "link" };

/** All that one rule leaves out, and the name of one of them. */
export type TalliedOmission = Omission & { count: number; example: string };

export interface OmissionCounts {
  ignored?: number;
  excluded?: number;
  links?: number;
}

/** Gives a file's name as the user would write it. */
type ShowName = (name: string) => string;

const mostHints = 3;

export function tally(omitted: Iterable<[name: string, omission: Omission]>): TalliedOmission[] {
  const byRule = new Map<string, TalliedOmission>();
  for (const [example, omission] of omitted) {
    const rule = Object.values(omission).join("\0");
    const known = byRule.get(rule);
    if (known) known.count++;
    else byRule.set(rule, { ...omission, count: 1, example });
  }
  return [...byRule.values()].sort((a, b) => b.count - a.count);
}

/** A count that would be zero is absent. */
export function countOmissions(catalogs: Catalog[], within?: string): OmissionCounts {
  const counts: OmissionCounts = {};
  const fields = {
    ignored: "ignored",
    excluded: "excluded",
    unmatched: "excluded",
    link: "links",
  } as const;
  for (const { cause, count } of catalogs.flatMap((catalog) => catalog.omissions(within))) {
    counts[fields[cause]] = (counts[fields[cause]] ?? 0) + count;
  }
  return counts;
}

/** For a search that found nothing: one hint for each cause, led by the rule that hides most. */
export function describeOmissions(catalogs: Catalog[], show: ShowName, within?: string): Hint[] {
  const messages = catalogs.flatMap((catalog) => {
    const omissions = catalog.omissions(within);
    return [...new Set(omissions.map(({ cause }) => cause))].map((cause) => {
      const alike = omissions.filter((omission) => omission.cause === cause);
      return describe(alike, catalog.folder.rules, show);
    });
  });
  return [...new Set(messages)].slice(0, mostHints).map((message) => ({ message }));
}

/** For a search of no file at all. If no folder could even be listed, that is an error. */
export function whyNoFiles(
  catalogs: Catalog[],
  filter: FileFilter | undefined,
  show: ShowName,
  within?: string,
): Hint[] {
  const failures = catalogs.flatMap(({ notes, folder }) =>
    notes.filter(({ name }) => name === folder.root),
  );
  if (failures.length > 0 && failures.length === catalogs.length) {
    throw new UserError(`Cannot list ${show(failures[0].name)}: ${failures[0].reason}.`);
  }
  const hasFiles = catalogs.some(({ files }) => files.size > 0);
  const reasons = filter && hasFiles ? [{ message: filter.explain() }] : [];
  if (reasons.length === 0) reasons.push(...describeOmissions(catalogs, show, within));
  if (reasons.length === 0 && !hasFiles) {
    reasons.push({
      message: catalogs.length > 0 ? "The folder holds none." : "No folder is open.",
    });
  }
  return reasons.map(({ message }, index) => ({
    message: index === 0 ? `No file was searched. ${message}` : message,
  }));
}

/** `alike` have one cause, and the largest comes first. */
function describe(alike: TalliedOmission[], rules: ListingRules, show: ShowName): string {
  const [first] = alike;
  const others = alike.reduce((sum, { count }) => sum + count, 0) - 1;
  const what = show(first.example) + (others > 0 ? ` and ${others.toLocaleString("en")} more` : "");
  const otherRules = alike.length > 1 ? ", with other rules," : "";
  const hasFlags = rules.origin === "flags";
  switch (first.cause) {
    case "ignored": {
      const cure = hasFlags ? "Pass --no-ignore" : "Turn off search.useIgnoreFiles";
      const rule = `The rule ${first.glob} in ${show(first.file)}${otherRules}`;
      return `${rule} leaves out ${what}. ${cure} to search what is ignored.`;
    }
    case "excluded": {
      const rule = hasFlags
        ? `The glob -g ${first.glob}`
        : `The glob ${first.glob.replace(/^!?\/?/, "")} in search.exclude or files.exclude`;
      return `${rule}${otherRules} leaves out ${what}. Remove it to search what it excludes.`;
    }
    case "unmatched": {
      const globs = rules.globs.filter((glob) => !glob.startsWith("!"));
      const start = globs.some((glob) => glob.includes("/"))
        ? "A glob with a slash starts at the working directory, and dir/** takes a whole folder."
        : "A glob must match a file's whole name, as *.txt does.";
      return `${globs.map((glob) => `-g ${glob}`).join(" ")} does not take ${what}. ${start}`;
    }
    case "link": {
      const cure = hasFlags ? "Pass --follow" : "Turn on search.followSymlinks";
      return `Symbolic links are not followed, which leaves out ${what}. ${cure} to follow them.`;
    }
  }
}
