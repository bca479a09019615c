/** The distance map's page. It draws what the extension sends, and reports what the user does. */
import { count, distanceInFull, dotted } from "../../format/phrases";
import { type Chart, type ChartCell, type MapView, type Scale, scaleOf } from "../chart";
import type { ToPage } from "../messages";
import { byId, element, selectAllAtOnce } from "../../format/dom";
import { send } from "./host";
import { allowExport, connectForm, showForm } from "./form";
import { type Choice, Grid, legend } from "./grid";
import { StripList } from "./strips";

const status = byId("status", HTMLElement);
const main = byId("chart", HTMLElement);
const detail = byId("detail", HTMLElement);
let grid: Grid | undefined;

/** A chart that follows an edit keeps the chosen cell, and the keyboard's focus on it. */
function showChart(chart: Chart | undefined, skipped: string[]): void {
  const chosen = grid?.choice.terms;
  const hadFocus = document.hasFocus() && grid?.element.contains(document.activeElement);
  allowExport(chart !== undefined);
  if (!chart) {
    grid = undefined;
    main.replaceChildren();
    detail.replaceChildren();
    return;
  }
  const strips = new StripList(chart);
  const scale = scaleOf(chart);
  grid = new Grid(chart, scale, (choice) => {
    strips.mark(choice);
    detail.replaceChildren(...describe(choice, chart, scale));
  });
  main.replaceChildren(...skippedList(skipped), legend(scale), grid.element, strips.element);
  grid.choose(chosen ?? chart.cells.toSorted(scale.compare).at(0)?.terms ?? chart.order);
  if (hadFocus) grid.focus();
}

function describe(
  { terms: [a, b], cell }: Choice,
  { names, view }: Chart,
  scale: Scale,
): HTMLElement[] {
  const name = (term: number): HTMLElement => element("strong", {}, names[term]);
  if (a === b) return [element("p", {}, name(a))];
  const facts = cell ? factsOf(cell, view, scale) : "no pair in any one file";
  const snippet = (cell?.snippet ?? []).map(({ text, term }) =>
    term === undefined ? text : element("mark", { className: term === a ? "row" : "column" }, text),
  );
  return [
    element("p", {}, name(a), " and ", name(b), `: ${facts}`),
    element("p", { className: "snippet" }, ...snippet),
  ];
}

/** The snippet under these facts is the closest pair's, in either view. */
function factsOf(cell: ChartCell, view: MapView, scale: Scale): string {
  const closest = view === "count" && `closest ${distanceInFull(cell.distance, cell.exact)}`;
  return dotted(scale.inWords(cell), closest, `${cell.path}, ${cell.line}`);
}

function skippedList(skipped: string[]): HTMLElement[] {
  if (skipped.length === 0) return [];
  const summary = element("summary", {}, `${count(skipped.length, "files")} skipped`);
  return [element("details", {}, summary, ...skipped.map((note) => element("p", {}, note)))];
}

document.addEventListener("keydown", selectAllAtOnce);
window.addEventListener("message", ({ data: message }: MessageEvent<ToPage>) => {
  switch (message.kind) {
    case "form":
      showForm(message, message.fileName);
      break;
    case "chart":
      showChart(message.chart, message.skipped);
      break;
    case "status":
      status.textContent = message.text;
      status.classList.toggle("error", message.isError);
  }
});

connectForm();
allowExport(false);
send({ kind: "ready" });
