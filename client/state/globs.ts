/** Turns what the user types in Filter Files into the globs that the server takes. */

/** An item of a comma-separated list. Commas within `{}` or `[]` belong to the glob. */
const listItem = /(?:\{[^}]*\}|\[[^\]]*\]|[^,])+/g;

/**
 * Reads a list as VS Code's "files to include" box does: a glob matches at any depth unless it
 * starts with `./`, and one that names a folder covers all that the folder holds.
 */
export function expandGlobs(list = ""): string[] | undefined {
  const globs = (list.match(listItem) ?? [])
    .map((item) => item.trim().replaceAll("\\", "/").replace(/\/+$/, ""))
    .filter((item) => item !== "")
    .map((item) => (/^\.?\//.test(item) ? item.replace(/^\.?\//, "") : `**/${item}`))
    .flatMap((glob) => [glob, `${glob}/**`]);
  return globs.length > 0 ? globs : undefined;
}
