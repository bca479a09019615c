/** Cheap operations on paths that are already absolute and normal. */
import { sep } from "node:path";

/** Whether `name` is `folder` or lies under it. Both are paths, or both are URIs. */
export function isWithin(folder: string, name: string, separator: string = sep): boolean {
  if (!name.startsWith(folder)) return false;
  return name === folder || folder.endsWith(separator) || name[folder.length] === separator;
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
