/** Turns VS Code's `files`, `search` and `nearpair` settings into the workspace's own. */
import { isAbsolute } from "node:path";
import { isKnownEncoding } from "../../src/text/decode";
import type { FolderSettings } from "../service/folder";
import { defaultSettings, type Settings } from "../service/workspace";
import { isEpsilon } from "./params";
import { nameOf } from "./uris";

/** Users write these by hand, so nothing is assumed about a value's type. */
type Section = Partial<Record<string, unknown>>;

export interface SettingsSource {
  /** A section's value, for a folder or for the whole window. */
  read(section: string, scopeUri?: string): Promise<unknown>;
  warn(message: string): void;
}

export async function readSettings(
  source: SettingsSource,
  folderUris: string[],
  initialEpsilon = defaultSettings.epsilon,
): Promise<Settings> {
  const onDisk = folderUris.filter((uri) => isAbsolute(nameOf(uri)));
  const [own, elsewhere, folders] = await Promise.all([
    source.read("nearpair").then(sectionOf),
    readFolder(source),
    Promise.all(
      onDisk.map(async (uri) => ({ root: nameOf(uri), ...(await readFolder(source, uri)) })),
    ),
  ]);
  const { epsilon, memoryBudget } = own;
  if (epsilon !== undefined && !isEpsilon(epsilon)) {
    source.warn(`nearpair.epsilon must be a number from 0 to 1, not ${JSON.stringify(epsilon)}.`);
  }
  return {
    epsilon: isEpsilon(epsilon) ? epsilon : initialEpsilon,
    memoryBudget:
      typeof memoryBudget === "number" ? memoryBudget * 2 ** 20 : defaultSettings.memoryBudget,
    folders,
    virtualRoots: folderUris.filter((uri) => !onDisk.includes(uri)),
    elsewhere,
  };
}

async function readFolder(
  source: SettingsSource,
  uri?: string,
): Promise<Omit<FolderSettings, "root">> {
  const [files, search] = await Promise.all(
    ["files", "search"].map((section) => source.read(section, uri).then(sectionOf)),
  );
  const flag = (key: "useIgnoreFiles" | "useGlobalIgnoreFiles" | "followSymlinks"): boolean =>
    typeof search[key] === "boolean" ? search[key] : defaultSettings.elsewhere.rules[key];
  // `search.exclude` adds to `files.exclude`, and can switch its entries off.
  const excludes = Object.entries({ ...sectionOf(files.exclude), ...sectionOf(search.exclude) });
  return {
    encoding: encodingOf(files.encoding, source),
    rules: {
      useIgnoreFiles: flag("useIgnoreFiles"),
      useGlobalIgnoreFiles: flag("useGlobalIgnoreFiles"),
      followSymlinks: flag("followSymlinks"),
      globs: excludes.flatMap(([glob, value]) => (glob && value === true ? excluding(glob) : [])),
      siblings: excludes.flatMap(([glob, value]) => {
        const { when } = sectionOf(value);
        return glob && typeof when === "string" ? { glob, when } : [];
      }),
    },
  };
}

/** VS Code's globs start at the folder, where ripgrep's would match at any depth. */
function excluding(glob: string): string {
  const trimmed = glob.replace(/^\.?\/|\/$/g, "");
  return trimmed.startsWith("**") ? `!${trimmed}` : `!/${trimmed}`;
}

function encodingOf(value: unknown, source: SettingsSource): string | undefined {
  // VS Code reports its default as if it were set. UTF-8 is tried first anyway.
  if (typeof value !== "string" || ["", "utf8", "utf8bom"].includes(value)) return undefined;
  if (isKnownEncoding(value)) return value;
  source.warn(`files.encoding names an unknown encoding, ${JSON.stringify(value)}.`);
  return undefined;
}

function sectionOf(value: unknown): Section {
  return typeof value === "object" && value !== null ? value : {};
}
