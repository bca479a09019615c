/** Jupyter notebooks, in version 4 of their format. */

/** The format gives any text as a string or as its lines. */
type MultilineText = string | string[];

interface Output {
  /** Of a stream. */
  text?: MultilineText;
  /** Of a value or a display, by media type. */
  data?: Partial<Record<string, MultilineText>>;
  /** Of an error. */
  traceback?: string[];
  ename?: string;
  evalue?: string;
}

interface Notebook {
  cells: {
    cell_type?: unknown;
    source?: MultilineText;
    outputs?: unknown;
    metadata?: { vscode?: { languageId?: unknown } };
  }[];
  metadata?: { language_info?: { name?: unknown }; kernelspec?: { language?: unknown } };
}

export interface NotebookCell {
  source: string;
  /** As VS Code calls the cell's language. */
  languageId: string;
  /** What the cell printed, returned or raised, as far as that is text. */
  output: string;
}

/** Undefined if `json` is not a notebook. */
export function notebookCells(json: string): NotebookCell[] | undefined {
  try {
    const { cells, metadata } = JSON.parse(json) as Notebook;
    const language = metadata?.language_info?.name ?? metadata?.kernelspec?.language ?? "python";
    return cells.map(({ source, outputs, cell_type: type = "code", metadata: own }) => {
      const languageId = type === "code" ? (own?.vscode?.languageId ?? language) : type;
      return {
        source: joined(source),
        languageId: typeof languageId === "string" ? languageId : "raw",
        output: outputText(outputs),
      };
    });
  } catch {
    return undefined;
  }
}

function outputText(outputs: unknown): string {
  try {
    return (outputs as Output[])
      .map(({ text, data, traceback, ename, evalue = "" }) => {
        if (ename) return traceback?.length ? traceback.join("\n") : `${ename}: ${evalue}`;
        return joined(text ?? data?.["text/markdown"] ?? data?.["text/plain"]).replace(/\n$/, "");
      })
      .filter(Boolean)
      .join("\n");
  } catch {
    // Outputs that are missing or malformed must not hide the cell's source.
    return "";
  }
}

function joined(text: MultilineText = ""): string {
  return typeof text === "string" ? text : text.join("");
}
