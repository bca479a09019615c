/** The strips under the map's table, which show where in the file each term occurs. */
import { type StripSlice, stripSlices } from "../../../src/model/map";
import { count } from "../../format/phrases";
import type { Chart } from "../chart";
import { element } from "../../format/dom";
import { clamp, send } from "./host";
import type { Choice } from "./grid";

const svg = "http://www.w3.org/2000/svg";

/** Where one term occurs, from the file's start at the left to its end at the right. */
class Strip {
  readonly element: HTMLElement;
  readonly track: HTMLElement;
  private readonly marker = element("span", { className: "marker", hidden: true });
  private readonly cursor = element("span", { className: "cursor" });
  private at = 0;

  constructor(
    private readonly term: number,
    name: string,
    private readonly slices: StripSlice[],
  ) {
    const total = slices.reduce((sum, slice) => sum + slice.count, 0);
    this.track = element(
      "div",
      {
        className: "track",
        role: "slider",
        tabIndex: -1,
        ariaLabel: `${name}, ${count(total, "occurrences")}`,
        ariaValueMin: "0",
        ariaValueMax: String(stripSlices - 1),
        onkeydown: (event) => this.press(event),
        onmousemove: (event) => this.pointAt(event),
        onclick: (event) => {
          this.pointAt(event);
          this.jump();
        },
      },
      ticks(slices),
      this.marker,
      this.cursor,
    );
    this.element = element(
      "div",
      { className: "strip" },
      element("span", { className: "name" }, name),
      this.track,
      element("span", { className: "total" }, String(total)),
    );
    this.moveTo(0);
  }

  mark({ terms, cell }: Choice): void {
    const slice = cell?.slices?.[cell.terms.indexOf(this.term)];
    this.element.classList.toggle("chosen", terms.includes(this.term));
    this.marker.hidden = slice === undefined;
    if (slice !== undefined) place(this.marker, slice);
  }

  private press(event: KeyboardEvent): void {
    const targets: Partial<Record<string, number>> = {
      ArrowLeft: this.at - 1,
      ArrowRight: this.at + 1,
      Home: 0,
      End: Infinity,
    };
    const target = targets[event.key];
    if (target !== undefined) this.moveTo(target);
    else if (event.key === "Enter" || event.key === " ") this.jump();
    else return;
    event.preventDefault();
  }

  private pointAt({ clientX }: MouseEvent): void {
    const { left, width } = this.track.getBoundingClientRect();
    const pointed = ((clientX - left) / width) * stripSlices - 0.5;
    const offsets = this.slices.map(({ slice }) => Math.abs(slice - pointed));
    this.moveTo(offsets.indexOf(Math.min(...offsets)));
  }

  private moveTo(index: number): void {
    this.cursor.hidden = this.slices.length === 0;
    if (this.slices.length === 0) return;
    this.at = clamp(index, 0, this.slices.length - 1);
    const { slice, first } = this.slices[this.at];
    place(this.cursor, slice);
    this.track.ariaValueNow = String(slice);
    this.track.title = this.track.ariaValueText = `line ${first.line + 1}`;
  }

  private jump(): void {
    const slice = this.slices.at(this.at)?.slice;
    if (slice !== undefined) send({ kind: "jumpToSlice", term: this.term, slice });
  }
}

/** Every term's strip: one stop for Tab, with the up and down keys between strips. */
export class StripList {
  readonly element = element("section", { className: "strips", ariaLabel: "Where each term is" });
  private readonly strips: Strip[];
  private at = 0;

  constructor({ order, names, strips }: Chart) {
    this.strips = strips ? order.map((term) => new Strip(term, names[term], strips[term])) : [];
    this.element.append(...this.strips.map((strip) => strip.element));
    this.element.addEventListener("focusin", ({ target }) => {
      this.setTabStop(this.strips.findIndex(({ track }) => track === target));
    });
    this.element.onkeydown = (event) => {
      if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      event.preventDefault();
      this.setTabStop(this.at + (event.key === "ArrowUp" ? -1 : 1));
      this.strips[this.at].track.focus();
    };
    this.setTabStop(0);
  }

  mark(choice: Choice): void {
    for (const strip of this.strips) strip.mark(choice);
  }

  private setTabStop(index: number): void {
    this.at = clamp(index, 0, this.strips.length - 1);
    this.strips.forEach(({ track }, i) => (track.tabIndex = i === this.at ? 0 : -1));
  }
}

function place(target: HTMLElement, slice: number): void {
  target.style.left = `${(100 * (slice + 0.5)) / stripSlices}%`;
}

/** A tick for each slice, taller where the term is more frequent. */
function ticks(slices: StripSlice[]): SVGElement {
  const most = Math.max(...slices.map((slice) => slice.count));
  const outline = slices.map(({ slice, count }) => `M${slice} 1h1v${-0.5 - count / most / 2}h-1z`);
  const path = document.createElementNS(svg, "path");
  path.setAttribute("d", outline.join(""));
  const picture = document.createElementNS(svg, "svg");
  picture.setAttribute("viewBox", `0 0 ${stripSlices} 1`);
  picture.setAttribute("preserveAspectRatio", "none");
  picture.append(path);
  return picture;
}
