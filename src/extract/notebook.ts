/** Jupyter notebooks, in version 4 of their format, where a cell's source is a string or its lines. */

/** The text of each cell, or undefined if `json` is not a notebook. */
export function notebookCells(json: string): string[] | undefined {
  try {
    const { cells } = JSON.parse(json) as { cells: { source?: string | string[] }[] };
    return cells.map(({ source = "" }) => (typeof source === "string" ? source : source.join("")));
  } catch {
    return undefined;
  }
}
