/** What the map's page and the extension say to each other. */
import type { Chart } from "./chart";

/** What the user asks for in the page's form. */
export interface MapForm {
  terms: string;
  scope: "file" | "workspace";
  caseSensitive: boolean;
  wholeWord: boolean;
}

export type TermSource = "frequent" | "pinned";
export type ExportFormat = "csv" | "svg";

export type ToPage =
  | { kind: "form"; form: MapForm; fileName?: string }
  | { kind: "status"; text: string; isError: boolean }
  | { kind: "chart"; chart?: Chart; skipped: string[] };

export type FromPage =
  | { kind: "ready" }
  | { kind: "ask"; form: MapForm }
  | { kind: "fill"; source: TermSource }
  | { kind: "jumpToPair"; terms: number[] }
  | { kind: "jumpToSlice"; term: number; slice: number }
  | { kind: "export"; format: ExportFormat };
