/**
 * What a folder's rules leave out, counted and put into words. An answer must never be empty in
 * silence, so each sentence names the rule, and the flag or setting that lifts it.
 *
 * A directory that is left out is not read, so it counts once, whatever it holds.
 */
import type { ListingRules } from "./rules";

/** Why a file or a directory is not listed. */
export type Omission =
  | { cause: "ignored"; file: string; glob: string }
  | { cause: "excluded"; glob: string }
  /** Globs say what to search, and it is not among that. */
  | { cause: "unmatched" }
  | { cause: "link" };

/** All that one rule leaves out, and the name of one of them. */
export type TalliedOmission = Omission & { count: number; example: string };

/** How a sentence is worded for the front that shows it. */
export interface Wording {
  /** What a user would change to get other rules. An agent has only its tool's arguments. */
  cures: "flags" | "settings" | "arguments";
  /** Gives a file's name as the user would write it. */
  displayName: (name: string) => string;
}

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

/** One sentence for each cause, led by the rule that hides most. */
export function describeOmissions(
  omissions: TalliedOmission[],
  rules: ListingRules,
  wording: Wording,
): string[] {
  return [...new Set(omissions.map(({ cause }) => cause))].map((cause) =>
    describe(
      omissions.filter((omission) => omission.cause === cause),
      rules,
      wording,
    ),
  );
}

/** `alike` have one cause, and the largest comes first. */
function describe(alike: TalliedOmission[], rules: ListingRules, wording: Wording): string {
  const show = wording.displayName;
  const [first] = alike;
  const others = alike.reduce((sum, { count }) => sum + count, 0) - 1;
  const what = show(first.example) + (others > 0 ? ` and ${others.toLocaleString("en")} more` : "");
  const otherRules = alike.length > 1 ? ", with other rules," : "";
  const hasFlags = wording.cures === "flags";
  switch (first.cause) {
    case "ignored": {
      const cure = {
        flags: "Pass --no-ignore",
        settings: "Turn off search.useIgnoreFiles",
        arguments: "Name it as the path",
      }[wording.cures];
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
      if (!hasFlags) return `The files to include and exclude leave out ${what}.`;
      const globs = rules.globs.filter((glob) => !glob.startsWith("!"));
      const start = globs.some((glob) => glob.includes("/"))
        ? "A glob with a slash starts at the working directory, and dir/** takes a whole folder."
        : "A glob must match a file's whole name, as *.txt does.";
      return `${globs.map((glob) => `-g ${glob}`).join(" ")} does not take ${what}. ${start}`;
    }
    case "link": {
      const cure = {
        flags: " Pass --follow to follow them.",
        settings: " Turn on search.followSymlinks to follow them.",
        arguments: "",
      }[wording.cures];
      return `Symbolic links are not followed, which leaves out ${what}.${cure}`;
    }
  }
}
