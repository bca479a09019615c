/** The map's table, with a row and a column for each term, and its legend. */
import { type Chart, type ChartCell, type Scale, type Shade, tableOf } from "../chart";
import { element } from "../../format/dom";
import { clamp, send } from "./host";

/** Two terms, and their closest pair if they have one. */
export interface Choice {
  terms: [number, number];
  cell?: ChartCell;
}

/** With more terms the cells are too small for figures. */
const mostTermsWithFigures = 24;
const page = 8;

/** The heat map: one stop for Tab, and within it the keys of a spreadsheet. */
export class Grid {
  readonly element = element("table", { role: "grid" });
  private readonly corner = element("td", { role: "presentation", className: "corner" });
  private readonly table: (ChartCell | undefined)[][];
  private readonly boxes: HTMLElement[][];
  private readonly rowHeadings: HTMLElement[];
  private readonly columnHeadings: HTMLElement[];
  private row = 0;
  private column = 0;

  constructor(
    private readonly chart: Chart,
    private readonly scale: Scale,
    private readonly onChoose: (choice: Choice) => void,
  ) {
    const { order, names } = chart;
    const headings = (scope: string): HTMLElement[] =>
      order.map((term) => element("th", { scope }, element("span", {}, names[term])));
    this.table = tableOf(chart);
    this.rowHeadings = headings("row");
    this.columnHeadings = headings("col");
    this.boxes = order.map((_, row) => order.map((_, column) => this.box(row, column)));
    this.element.ariaLabel = scale.title;
    this.element.classList.toggle("dense", order.length > mostTermsWithFigures);
    this.element.onkeydown = (event) => this.press(event);
    this.element.append(
      element("tr", {}, this.corner, ...this.columnHeadings),
      ...this.boxes.map((boxes, row) => element("tr", {}, this.rowHeadings[row], ...boxes)),
    );
  }

  get choice(): Choice {
    const [a, b] = [this.chart.order[this.row], this.chart.order[this.column]];
    return { terms: [a, b], cell: this.table[a][b] };
  }

  choose([a, b]: readonly number[]): void {
    this.moveTo(this.chart.order.indexOf(a), this.chart.order.indexOf(b));
  }

  focus(): void {
    const box = this.boxes[this.row][this.column];
    // The headings stay in place, and would otherwise cover a cell that is scrolled to an edge.
    box.style.scrollMargin = `${this.corner.offsetHeight + 4}px 4px 4px ${this.corner.offsetWidth + 4}px`;
    box.focus({ preventScroll: true });
    box.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  private box(row: number, column: number): HTMLElement {
    const { order, names } = this.chart;
    const cell = this.table[order[row]][order[column]];
    const shade = cell && this.scale.shadeOf(cell);
    const value = cell ? this.scale.inWords(cell) : "no pair";
    const box = element("td", {
      role: "gridcell",
      tabIndex: -1,
      className: row === column ? "self" : shade ? "pair" : "none",
      ariaLabel: `${names[order[row]]} and ${names[order[column]]}: ${value}`,
      textContent: cell && shade ? this.scale.figureOf(cell) : "",
      // Not on entering, which a scroll under a resting pointer would do against the keys.
      onmousemove: () => this.moveTo(row, column),
      onclick: () => {
        this.moveTo(row, column);
        this.open();
      },
    });
    return shade ? painted(box, shade) : box;
  }

  private press(event: KeyboardEvent): void {
    const { row, column } = this;
    const inCorner = event.ctrlKey || event.metaKey;
    const targets: Partial<Record<string, [number, number]>> = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      ArrowLeft: [row, column - 1],
      ArrowRight: [row, column + 1],
      PageUp: [row - page, column],
      PageDown: [row + page, column],
      Home: [inCorner ? 0 : row, 0],
      End: [inCorner ? Infinity : row, Infinity],
    };
    const target = targets[event.key];
    if (target) {
      this.moveTo(...target);
      this.focus();
    } else if (event.key === "Enter" || event.key === " ") {
      this.open();
    } else {
      return;
    }
    event.preventDefault();
  }

  private moveTo(row: number, column: number): void {
    const last = this.boxes.length - 1;
    [row, column] = [clamp(row, 0, last), clamp(column, 0, last)];
    if (this.boxes[row][column].tabIndex === 0) return;
    this.mark(false);
    [this.row, this.column] = [row, column];
    this.mark(true);
    this.onChoose(this.choice);
  }

  private mark(isChosen: boolean): void {
    const box = this.boxes[this.row][this.column];
    box.tabIndex = isChosen ? 0 : -1;
    for (const part of [box, this.rowHeadings[this.row], this.columnHeadings[this.column]]) {
      part.classList.toggle("chosen", isChosen);
    }
  }

  private open(): void {
    const { cell } = this.choice;
    if (cell) send({ kind: "openPairs", terms: cell.terms });
  }
}

export function legend({ shades, caption }: Scale): HTMLElement {
  return element(
    "p",
    { className: "legend" },
    ...shades.map((shade) => painted(element("span", { className: "key" }, shade.legend), shade)),
    element("span", { className: "key none" }, "none"),
    element("span", { className: "caption" }, caption),
  );
}

function painted(target: HTMLElement, { fill, ink }: Shade): HTMLElement {
  target.style.backgroundColor = fill;
  target.style.color = ink;
  return target;
}
