/** The text of each cell of a Jupyter notebook, or undefined if `json` is not a notebook. */
export function notebookCells(json: string): string[] | undefined {
  try {
    const { cells } = JSON.parse(json) as { cells: { source?: string | string[] }[] };
    return cells.map(({ source = "" }) => (typeof source === "string" ? source : source.join("")));
  } catch {
    return undefined;
  }
}

export function isNotebookName(name: string): boolean {
  return /\.ipynb$/i.test(name);
}
