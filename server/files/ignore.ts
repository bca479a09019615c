/**
 * The ignore files in force in a directory: its own, those above it, and Git's two others.
 *
 * They rank as in ripgrep: any `.rgignore` before any `.ignore`, then `.gitignore`,
 * `.git/info/exclude` and the user's global file. Among files of one kind the deepest comes first,
 * and the first file that has a rule for a path decides.
 */
import { readFileSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { GlobList } from "./globs";
import type { Omission } from "./omissions";
import { nameIn, slashed } from "./paths";
import type { ListingRules } from "./rules";
import { isFileStamp, noStamp, type Stamp, stampAt } from "./stamp";

const ignoreFileNames = [".rgignore", ".ignore", ".gitignore"];
const repositoryMarks = [".git", ".jj"];
const ranks = { firstOfGit: 2, exclude: 3, global: 4 };

/** The names whose coming, going or changing can change the rules of their directory. */
export const ruleNames: ReadonlySet<string> = new Set([...ignoreFileNames, ...repositoryMarks]);

interface IgnoreFile {
  name: string;
  rank: number;
  text: string;
  globs: GlobList;
  /** Makes a directory's path in the folder relative to where this file's rules start. */
  rebase: (path: string) => string;
}

/** The state of every path that was looked at, there or not. While they hold, so do the rules. */
export type RuleSources = Map<string, Stamp>;

/** Why a name in one directory is ignored. */
export type IgnoreTest = (name: string, isDirectory: boolean) => Omission | undefined;

export class IgnoreRules {
  private constructor(
    private readonly rules: ListingRules,
    private readonly files: readonly IgnoreFile[],
  ) {}

  /** What a folder inherits from outside itself. */
  static above(root: string, rules: ListingRules, sources: RuleSources): IgnoreRules {
    let inherited = new IgnoreRules(rules, []);
    if (!rules.useIgnoreFiles) return inherited;
    if (rules.parentIgnoreFiles !== "repository") {
      inherited = inherited.with(globalFile(rules, (path) => path, sources));
    }
    if (rules.parentIgnoreFiles === "none") return inherited;

    const realRoot = realpathSync.native(root);
    const ancestors = [realRoot];
    while (dirname(ancestors[0]) !== ancestors[0]) ancestors.unshift(dirname(ancestors[0]));
    const mayHave = (): boolean => true;
    const isInRepository = ancestors.some((one) => isRepository(one, mayHave, sources));
    if (rules.parentIgnoreFiles === "repository" && !isInRepository) return inherited;
    for (const directory of ancestors.slice(0, -1)) {
      const between = slashed(nameIn(realRoot, "").slice(nameIn(directory, "").length));
      inherited = inherited.inside(directory, mayHave, (path) => between + path, sources);
    }
    return inherited;
  }

  /** The rules inside a directory that inherits these. `mayHave` saves looking for each file. */
  inside(
    directory: string,
    mayHave: (name: string) => boolean,
    rebase: IgnoreFile["rebase"],
    sources: RuleSources,
  ): IgnoreRules {
    const { rules } = this;
    if (!rules.useIgnoreFiles) return this;
    const own = ignoreFileNames.flatMap((name, rank) =>
      mayHave(name) ? load(join(directory, name), rank, rebase, sources) : [],
    );
    if (!isRepository(directory, mayHave, sources)) return this.with(own);
    own.push(...load(excludeFileOf(directory, sources), ranks.exclude, rebase, sources));
    if (rules.parentIgnoreFiles !== "repository") return this.with(own);
    const notOfGit = this.files.filter(({ rank }) => rank < ranks.firstOfGit);
    return new IgnoreRules(rules, notOfGit).with([...own, ...globalFile(rules, rebase, sources)]);
  }

  /** For the directory at `path`, which is empty or ends in a slash. */
  testIn(path: string): IgnoreTest {
    const { files } = this;
    const paths = files.map(({ rebase }) => rebase(path));
    return (name, isDirectory) => {
      for (let index = 0; index < files.length; index++) {
        const rule = files[index].globs.lastMatch(paths[index], name, isDirectory);
        if (rule?.isNegated) return undefined;
        if (rule) return { cause: "ignored", file: files[index].name, glob: rule.text };
      }
      return undefined;
    };
  }

  equals({ files }: IgnoreRules): boolean {
    const isSame = ({ name, text }: IgnoreFile, index: number): boolean =>
      name === files[index].name && text === files[index].text;
    return files.length === this.files.length && this.files.every(isSame);
  }

  private with(deeper: IgnoreFile[]): IgnoreRules {
    if (deeper.length === 0) return this;
    const ranked = [...deeper, ...this.files].sort((a, b) => a.rank - b.rank);
    return new IgnoreRules(this.rules, ranked);
  }
}

function isRepository(
  directory: string,
  mayHave: (name: string) => boolean,
  sources: RuleSources,
): boolean {
  return repositoryMarks.some(
    (mark) => mayHave(mark) && look(join(directory, mark), sources) !== noStamp,
  );
}

/** In a linked work tree, `.git` is a file that leads to the repository's own directory. */
function excludeFileOf(repository: string, sources: RuleSources): string {
  const linked = /^gitdir: (.+)/.exec(read(join(repository, ".git"), sources));
  const own = resolve(repository, linked?.[1] ?? ".git");
  return resolve(own, read(join(own, "commondir"), sources).trim(), "info/exclude");
}

/** The file that Git's `core.excludesFile` names, or else its default. */
function globalFile(
  rules: ListingRules,
  rebase: IgnoreFile["rebase"],
  sources: RuleSources,
): IgnoreFile[] {
  if (!rules.useGlobalIgnoreFiles) return [];
  const gitHome = join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git");
  const named = [join(homedir(), ".gitconfig"), join(gitHome, "config")]
    .map((config) => /^[ \t]*excludesfile *= *"?([^"\r\n#;]+)/im.exec(read(config, sources))?.[1])
    .find(Boolean);
  const name = named?.trim().replace(/^~/, homedir) ?? join(gitHome, "ignore");
  return load(resolve(name), ranks.global, rebase, sources);
}

function load(
  name: string,
  rank: number,
  rebase: IgnoreFile["rebase"],
  sources: RuleSources,
): IgnoreFile[] {
  const text = read(name, sources).replace(/^\ufeff/, "");
  return text ? [{ name, rank, text, globs: new GlobList(text.split(/\r?\n/), true), rebase }] : [];
}

/** What is missing, unreadable or no regular file holds no rules, for Git as for ripgrep. */
function read(name: string, sources: RuleSources): string {
  try {
    return isFileStamp(look(name, sources)) ? readFileSync(name, "utf8") : "";
  } catch {
    return "";
  }
}

function look(name: string, sources: RuleSources): Stamp {
  const stamp = stampAt(name);
  sources.set(name, stamp);
  return stamp;
}
