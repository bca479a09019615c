/** The task that lists a folder and stamps each of its files. */
import { createHash } from "node:crypto";
import { accessSync, constants, statSync } from "node:fs";
import { posix, sep } from "node:path";
import { settingGlob } from "./globs";
import { failed, largestFile, type Note, tooLarge } from "./inputs";
import { isWithin, nameIn, slashed } from "./paths";
import { listFiles } from "./ripgrep";
import type { ListingRules } from "./rules";
import { stampOf } from "./stamp";

export interface SweepRequest {
  root: string;
  rules: ListingRules;
  /** Folders inside `root` that are not its to list. */
  fenced: string[];
  /** Of the last listing. */
  digest?: string;
}

export interface Listing {
  digest: string;
  /** Relative, and in order. */
  paths: string[];
  stamps: string[];
  notes: Note[];
}

export const fileTasks = { sweep };

/** Undefined if nothing has changed. */
function sweep({ root, rules, fenced, digest }: SweepRequest): Listing | undefined {
  const listing: Listing = { digest: "", paths: [], stamps: [], notes: [] };
  for (const path of list(root, rules, listing.notes)) {
    const name = nameIn(root, path);
    if (fenced.some((folder) => isWithin(folder, name))) continue;
    try {
      const stats = statSync(name);
      if ((stats.mode & 0o444) !== 0o444) accessSync(name, constants.R_OK);
      if (stats.size > largestFile) {
        listing.notes.push(tooLarge(name));
      } else {
        listing.paths.push(path);
        listing.stamps.push(stampOf(stats));
      }
    } catch (error) {
      listing.notes.push(failed(name, error));
    }
  }
  listing.digest = createHash("sha1").update(JSON.stringify(listing)).digest("hex");
  return listing.digest === digest ? undefined : listing;
}

function list(root: string, rules: ListingRules, notes: Note[]): string[] {
  try {
    accessSync(root + sep, constants.R_OK);
  } catch (error) {
    notes.push({ ...failed(root, error), kind: "unreadable" });
    return [];
  }
  const found = listFiles(root, rules);
  notes.push(...found.notes.sort((a, b) => a.name.localeCompare(b.name)));
  return rules.siblings.reduce(withoutDerived, found.paths.sort());
}

function withoutDerived(paths: string[], { glob, when }: ListingRules["siblings"][0]): string[] {
  const all = new Set(paths.map(slashed));
  const matches = settingGlob(glob);
  return paths.filter((path) => {
    if (!matches(slashed(path))) return true;
    const { dir, name } = posix.parse(slashed(path));
    return !all.has(
      posix.join(
        dir,
        when.replace("$(basename)", () => name),
      ),
    );
  });
}
