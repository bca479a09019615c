/** What the command says of the files that it skipped, or read on a guess. */
import { isSkipped, type Note } from "../files/inputs";
import type { Targets } from "./targets";

/** How many files are named for one reason. */
const mostNamed = {
  /** More would push the results off the screen. */
  onTerminal: 3,
  /** Every manual of a project may mention the terms of a function query. */
  withNoGrammar: 10,
};

/** A line for each file, until its reason is common. An error always has its own. */
export function* noteLines(
  notes: Note[],
  targets: Targets,
  isError: (note: Note) => boolean,
): Generator<string> {
  const counts = new Map<string, number>();
  const unnamed = new Map<string, number>();
  for (const note of notes) {
    const cure = note.kind === "binary" ? "; -a searches it as text" : "";
    const text = `${isSkipped(note) && !isError(note) ? "skipped: " : ""}${note.reason}${cure}`;
    if (isError(note) || increment(counts, text) <= mostNamedLike(note))
      yield `${targets.pathOf(note.name)}: ${text}`;
    else increment(unnamed, text);
  }
  for (const [text, count] of unnamed)
    yield `and ${count} more ${count === 1 ? "file" : "files"}: ${text}`;
}

function mostNamedLike({ kind }: Note): number {
  if (process.stderr.isTTY) return mostNamed.onTerminal;
  return kind === "noGrammar" ? mostNamed.withNoGrammar : Infinity;
}

function increment(counts: Map<string, number>, key: string): number {
  const count = (counts.get(key) ?? 0) + 1;
  counts.set(key, count);
  return count;
}
