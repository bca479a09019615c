/** The map's table of distances, with a row and a column for each term, and its legend. */
import { distanceInFull } from "../../format/phrases";
import {
  type ChartCell,
  type Chart,
  figureOf,
  type Shade,
  shadeOf,
  shades,
  tableOf,
} from "../chart";
import { clamp, element, send } from "./dom";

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
  readonly element = element("table", { role: "grid", ariaLabel: "Closest distances" });
  private readonly table: (ChartCell | undefined)[][];
  private readonly boxes: HTMLElement[][];
  private readonly rowHeadings: HTMLElement[];
  private readonly columnHeadings: HTMLElement[];
  private row = 0;
  private column = 0;

  constructor(
    private readonly chart: Chart,
    private readonly onChoose: (choice: Choice) => void,
  ) {
    const { order, names } = chart;
    const headings = (scope: string): HTMLElement[] =>
      order.map((term) =>
        element("th", { scope, title: names[term] }, element("span", {}, names[term])),
      );
    this.table = tableOf(chart);
    this.rowHeadings = headings("row");
    this.columnHeadings = headings("col");
    this.boxes = order.map((_, row) => order.map((_, column) => this.box(row, column)));
    this.element.classList.toggle("dense", order.length > mostTermsWithFigures);
    this.element.onkeydown = (event) => this.press(event);
    this.element.append(
      element(
        "tr",
        {},
        element("td", { role: "presentation", className: "corner" }),
        ...this.columnHeadings,
      ),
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
    this.boxes[this.row][this.column].focus();
  }

  private box(row: number, column: number): HTMLElement {
    const { order, names } = this.chart;
    const cell = this.table[order[row]][order[column]];
    const distance = cell ? distanceInFull(cell.distance, cell.exact) : "no pair";
    const box = element("td", {
      role: "gridcell",
      tabIndex: -1,
      className: row === column ? "self" : cell ? "pair" : "none",
      ariaLabel: `${names[order[row]]} and ${names[order[column]]}: ${distance}`,
      textContent: cell ? figureOf(cell) : "",
      // Not on entering, which a scroll under a resting pointer would do against the keys.
      onmousemove: () => this.moveTo(row, column),
      onclick: () => {
        this.moveTo(row, column);
        this.jump();
      },
    });
    return cell ? painted(box, shadeOf(cell)) : box;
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
      this.jump();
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

  private jump(): void {
    const { cell } = this.choice;
    if (cell) send({ kind: "jumpToPair", terms: cell.terms });
  }
}

export function legend(): HTMLElement {
  return element(
    "p",
    { className: "legend" },
    ...shades.map((shade) => painted(element("span", { className: "key" }, shade.legend), shade)),
    element("span", { className: "key none", title: "The terms share no file" }, "none"),
    element("span", { className: "caption" }, "characters apart"),
  );
}

function painted(target: HTMLElement, { fill, ink }: Shade): HTMLElement {
  target.style.backgroundColor = fill;
  target.style.color = ink;
  return target;
}
