/**
 * The search tool that coding agents call, over MCP or inside VS Code: its input, and its answer as
 * text. Its description and schema stand in package.json, where VS Code needs them.
 *
 * An agent pays for every byte that it reads, so a result is one line:
 *
 *     ring.c:55 [29 characters] in ring_resize: mutex_lock(&ring->lock); slots = kmalloc(…
 */
import type { Hint, Searched } from "../model/feedback";
import type { Switches } from "../model/options";
import type { Finding, Unit } from "../model/results";

export interface ToolInput extends Switches {
  query: string;
  path?: string;
  include?: string[];
  exclude?: string[];
  unit?: Unit;
  limit?: number;
  perFile?: number;
  context?: number;
}

/** A search's answer, with each file's path as the agent should write it. */
export interface ToolAnswer {
  results: (Finding & { path: string })[];
  unit: Unit;
  truncated: boolean;
  searched: Searched;
  hints: Hint[];
  /** Files that were skipped, or read on a guess. */
  notes: { path: string; reason: string }[];
}

const defaultLimit = 20;
/** More would not fit `longestAnswer` anyway. */
const largestLimit = 1000;
/** In characters. Clients cut or refuse a tool's answer at about 25,000 tokens. */
const longestAnswer = 40_000;
const mostNotes = 5;

/** How many results to ask for. As in every front, 0 means all. */
export function limitOf({ limit = defaultLimit }: ToolInput): number {
  return limit === 0 ? largestLimit : Math.min(limit, largestLimit);
}

export function answerText(answer: ToolAnswer): string {
  const { results, unit, truncated, searched, hints, notes } = answer;
  const shown: string[] = [];
  let room = longestAnswer;
  for (const result of results) {
    const text = resultText(result, unit);
    if ((room -= text.length + 1) < 0) break;
    shown.push(text);
  }
  const isTooLong = shown.length < results.length;
  if (isTooLong && shown.length === 0)
    shown.push(resultText({ ...results[0], context: undefined }, unit));
  return [
    ...(shown.length > 0 ? shown : ["No results."]),
    ...(isTooLong || truncated ? [cutText(shown.length, isTooLong)] : []),
    searchedText(searched),
    ...notes.slice(0, mostNotes).map(({ path, reason }) => oneLine(`${path}: ${reason}`)),
    ...(notes.length > mostNotes ? [`And ${notes.length - mostNotes} more such files.`] : []),
    ...hints.map(hintText),
  ].join("\n");
}

/** The same words for a path that is missing and one that is outside, so neither can be probed. */
export function outsideText(path: string, folders: string[]): string {
  return `There is no ${JSON.stringify(path)} inside ${folders.join(" or ")}, and nothing outside is searched.`;
}

function resultText(result: ToolAnswer["results"][number], unit: Unit): string {
  const { path, matches, distance, region, part, snippet, context } = result;
  const amount = distance?.[unit];
  const heading = [
    `${path}:${matches[0].range.start.line + 1}`,
    part && `(${part.kind} ${part.index + 1})`,
    amount !== undefined && `[${amount} ${amount === 1 ? unit.slice(0, -1) : unit}]`,
    region?.name && `in ${region.name}`,
  ]
    .filter(Boolean)
    .join(" ");
  if (!context) return oneLine(`${heading}: ${snippet}`);
  const lines = context.map(({ line, text, isOwn }) => ` ${line + 1}${isOwn ? ":" : "-"} ${text}`);
  return [heading, ...lines].map(oneLine).join("\n");
}

function cutText(shown: number, isTooLong: boolean): string {
  return (
    `Cut after the first ${shown}; there are more. Narrow with path or include, perFile: 1, or a ` +
    `tighter query (NEAR/3l, NEAR/function), or ${isTooLong ? "lower context" : "raise limit"}.`
  );
}

const reasons: Record<Exclude<keyof Searched, "files">, string> = {
  binary: "binary",
  documents: "documents or archives (documents: true searches them)",
  noGrammar: "in a language whose functions are not known",
  tooLarge: "too large",
  unreadable: "unreadable",
  ignored: "ignored",
  excluded: "excluded",
  links: "links",
};

function searchedText(searched: Searched): string {
  const passedOver = Object.entries(reasons).flatMap(([key, reason]) => {
    const count = searched[key as keyof Searched];
    return count ? `${count} ${reason}` : [];
  });
  const files = `Searched ${searched.files} ${searched.files === 1 ? "file" : "files"}.`;
  return passedOver.length > 0 ? `${files} Passed over: ${passedOver.join(", ")}.` : files;
}

function hintText({ message, query, switches }: Hint): string {
  const cure = query ?? (switches && JSON.stringify(switches));
  return oneLine(`Hint: ${message}${cure ? ` Try: ${cure}` : ""}`);
}

/** A file's name or text cannot pass for a line of the answer's own. */
function oneLine(text: string): string {
  return text.replace(/[^\P{Cc}\t]|[\u2028\u2029]/gu, "\ufffd");
}
