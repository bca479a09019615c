/**
 * The folders that an MCP server was started on, which are all that it may read.
 *
 * A listing follows no link, and globs only choose among listed files. So the one way out would be
 * a call's `path`, and that is checked here.
 */
import { realpath } from "node:fs/promises";
import { resolve } from "node:path";
import { UserError } from "../../src/base/errors";
import { outsideText } from "../../src/protocol/agent-tool";
import { isWithin, pathIn, slashed } from "../files/paths";

export class AllowedFolders {
  private constructor(
    /** With every link resolved. */
    readonly roots: string[],
    /** Absolute, but otherwise as the user gave them. */
    private readonly spellings: string[],
  ) {}

  static async of(folders: string[]): Promise<AllowedFolders> {
    const spellings = folders.map((folder) => resolve(folder));
    const roots = await Promise.all(spellings.map((folder) => realpath(folder)));
    return new AllowedFolders([...new Set(roots)], spellings);
  }

  /** The file or folder that `path` means. It is absolute, or relative to one of the folders. */
  async nameOf(path: string): Promise<string> {
    const found = await Promise.all(this.roots.map((root) => this.inside(resolve(root, path))));
    const names = [...new Set(found)].filter((name) => name !== undefined);
    if (names.length === 0) throw new UserError(outsideText(path, this.roots));
    if (names.length > 1) throw new UserError(`${path} could be ${names.join(" or ")}. Say which.`);
    return names[0];
  }

  /** Relative if there is one folder, since only then is it clear what it is relative to. */
  pathOf(name: string): string {
    return this.roots.length === 1 ? slashed(pathIn(this.roots[0], name)) || "." : name;
  }

  private async inside(name: string): Promise<string | undefined> {
    // Before the disk is asked: on Windows, even looking up \\host\share would reach that host.
    if (![...this.roots, ...this.spellings].some((root) => isWithin(root, name))) return undefined;
    const real = await realpath(name).catch(() => undefined);
    return real && this.roots.some((root) => isWithin(root, real)) ? real : undefined;
  }
}
