/**
 * Comparing and joining the names of files. A name is an absolute path in normal form, or the URI of
 * a document that is no file. A path is relative to a folder.
 */
import { sep } from "node:path";

/** As in VS Code, this goes by the platform, whatever a single disk may do. */
export const ignoresCase = process.platform === "win32" || process.platform === "darwin";

/** The same for every spelling of one name. */
export function keyOf(name: string): string {
  return ignoresCase ? name.toLowerCase() : name;
}

/** Whether `name` is `folder` or lies under it. Both are paths, or both are URIs. */
export function isWithin(folder: string, name: string, separator: string = sep): boolean {
  const { length } = folder;
  if (!name.startsWith(folder) && keyOf(name.slice(0, length)) !== keyOf(folder)) return false;
  return name.length === length || folder.endsWith(separator) || name[length] === separator;
}

/** `path.join` for parts that are already normal, at a fraction of its cost. */
export function nameIn(root: string, path: string): string {
  return root.endsWith(sep) ? root + path : root + sep + path;
}

/** The inverse of `nameIn`. */
export function pathIn(root: string, name: string): string {
  return name.slice(root.endsWith(sep) ? root.length : root.length + 1);
}

/** Globs are written with forward slashes on every platform. */
export function slashed(path: string): string {
  return path.replaceAll(sep, "/");
}
