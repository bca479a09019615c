/** Turns VS Code's `files`, `search` and `nearpair` settings into the workspace's own. */
import { isAbsolute } from "node:path";
import { isKnownEncoding } from "../../src/text/decode";
import { rulesFromSettings, sectionOf } from "../files/rules";
import type { FolderSettings } from "../service/folder";
import { defaultSettings, type WorkspaceSettings } from "../service/settings";
import { rules } from "../service/validation";
import { nameOf } from "./uris";

export interface ClientFolder {
  uri: string;
  name?: string;
}

export interface SettingsSource {
  /** A section's value, for a folder or for the whole window. */
  read(section: string, scopeUri?: string): Promise<unknown>;
  warn(message: string): void;
}

export async function readSettings(
  source: SettingsSource,
  clientFolders: ClientFolder[],
  initialEpsilon = defaultSettings.epsilon,
): Promise<WorkspaceSettings> {
  const onDisk = clientFolders.filter(({ uri }) => isAbsolute(nameOf(uri)));
  const [own, elsewhere, folders] = await Promise.all([
    source.read("nearpair").then(sectionOf),
    readFolder(source),
    Promise.all(
      onDisk.map(async ({ uri, name }) => ({
        root: nameOf(uri),
        name: name === "" ? undefined : name,
        ...(await readFolder(source, uri)),
      })),
    ),
  ]);
  const { epsilon, memoryBudget } = own;
  const isValid = rules.epsilon.accepts(epsilon);
  if (epsilon !== undefined && !isValid) {
    source.warn(
      `nearpair.epsilon must be ${rules.epsilon.expected}, not ${JSON.stringify(epsilon)}.`,
    );
  }
  return {
    epsilon: isValid ? (epsilon as number) : initialEpsilon,
    memoryBudget:
      typeof memoryBudget === "number" ? memoryBudget * 2 ** 20 : defaultSettings.memoryBudget,
    folders,
    virtualRoots: clientFolders.filter((folder) => !onDisk.includes(folder)).map(({ uri }) => uri),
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
  return { encoding: encodingOf(files.encoding, source), rules: rulesFromSettings(files, search) };
}

function encodingOf(value: unknown, source: SettingsSource): string | undefined {
  // VS Code reports its default as if it were set. UTF-8 is tried first anyway.
  if (typeof value !== "string" || ["", "utf8", "utf8bom"].includes(value)) return undefined;
  if (isKnownEncoding(value)) return value;
  source.warn(`files.encoding names an unknown encoding, ${JSON.stringify(value)}.`);
  return undefined;
}
