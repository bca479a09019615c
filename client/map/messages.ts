/** What the map's page and the extension say to each other. */
import type { Reach } from "../../src/model/map";
import type { Chart, MapView } from "./chart";

/** What the user asks for in the page's form. */
export interface MapForm {
  terms: string;
  scope: "file" | "workspace";
  caseSensitive: boolean;
  wholeWord: boolean;
  ignoreAccents: boolean;
  view: MapView;
  within: Reach;
}

/** What VS Code keeps for the page while the window reloads. */
export interface SavedMap {
  form: MapForm;
  fileUri?: string;
}

export type TermSource = "suggested" | "pinned";
export type ExportFormat = "csv" | "svg";

export type ToPage =
  | ({ kind: "form"; fileName?: string } & SavedMap)
  | { kind: "status"; text: string; isError: boolean }
  | { kind: "chart"; chart?: Chart; skipped: string[] };

export type FromPage =
  | { kind: "ready" }
  | { kind: "ask"; form: MapForm }
  | { kind: "fill"; source: TermSource }
  | { kind: "openPairs"; terms: number[] }
  | { kind: "jumpToSlice"; term: number; slice: number }
  | { kind: "export"; format: ExportFormat };
