/** What the query box's page and the extension say to each other. */
import type { TypedQuery } from "../state/search";

export interface HomeForm extends TypedQuery {
  /** `kept` is the file or folder of the search that is on show. */
  where: "workspace" | "file" | "kept";
  include: string;
  exclude: string;
}

export type ToHome =
  | { kind: "form"; form: HomeForm; keptName?: string }
  | { kind: "history"; history: readonly TypedQuery[] }
  | { kind: "focus" };

export type FromHome =
  | { kind: "ready" }
  /** `isFinal`: Enter was pressed, so the query goes into the history. */
  | { kind: "search"; form: HomeForm; isFinal: boolean }
  | { kind: "focusResults" };
