import { expect, test } from "vitest";
import { chartOf, scaleOf } from "../../../client/map/chart";
import { toCsv, toSvg } from "../../../client/map/export";

function pair(terms, characters, exact, snippet, count) {
  const range = { start: { line: 4, character: 0 }, end: { line: 4, character: 1 } };
  const matches = terms.map((term) => ({ term, text: "", range }));
  const distance = { characters, words: 2, lines: 1 };
  return { uri: "a,b.txt", matches, distance, exact, snippet, count };
}

const answer = {
  terms: [{ text: "=cmd", literal: "=cmd" }, { text: "/<b>/" }, { text: '"x y"', literal: "x y" }],
  order: [2, 0, 1],
  countOrder: [0, 2, 1],
  pairs: [pair([0, 2], 1500, false, "=cmd … x y", 60), pair([1, 0], 7, true, '<b> "q" =cmd', 0)],
};
const within = { amount: 20, unit: "words" };
const chart = chartOf(answer, { view: "closest", within }, (uri) => uri);
const counts = chartOf(answer, { view: "count", within }, (uri) => uri);
const { figureOf, shadeOf, shades } = scaleOf(chart);

test("counts have an order and a scale of their own, and no pair has no shade", () => {
  const scale = scaleOf(counts);
  expect(counts.order).toEqual([0, 2, 1]);
  expect(scale.shades.map(({ legend }) => legend).join(" ")).toBe("50+ 20+ 10+ 5+ 2+ 1+");
  expect(counts.cells.map((cell) => [scale.inWords(cell), scale.shadeOf(cell)?.legend])).toEqual([
    ["60 pairs within 20 words", "50+"],
    ["no pair within 20 words", undefined],
  ]);
});

test("CSV of the counts lists the most frequent first, with the distance that they are within", () => {
  expect(toCsv(counts).split("\r\n").slice(0, 2)).toEqual([
    "\uFEFFfirst,second,pairs,within,unit,characters,words,lines,exact,file,place,snippet",
    `"'=cmd","x y",60,20,words,1500,2,1,false,"a,b.txt","line 5","'=cmd … x y"`,
  ]);
});

test("CSV lists the pairs closest first, and no field can run as a formula", () => {
  expect(toCsv(chart).split("\r\n")).toEqual([
    "\uFEFFfirst,second,characters,words,lines,exact,file,place,snippet",
    `"/<b>/","'=cmd",7,2,1,true,"a,b.txt","line 5","<b> ""q"" =cmd"`,
    `"'=cmd","x y",1500,2,1,false,"a,b.txt","line 5","'=cmd … x y"`,
    "",
  ]);
});

test("SVG shows the table in the map's order, with terms as text", () => {
  const texts = [...toSvg(chart, "<title>").matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map(
    (it) => it[1],
  );
  expect(texts.slice(0, 13)).toEqual([
    "Closest distances in &#60;title&#62;",
    ...["x y", "=cmd", "/&#60;b&#62;/"].flatMap((name) => [name, name]),
    ...["≈2k", "–", "≈2k", "7", "–", "7"],
  ]);
});

test.each([
  [0, "0", "0–3"],
  [10, "10", "≤10"],
  [11, "11", "≤30"],
  [1000, "1k", "≤1k"],
  [999_600, "1M", ">10k"],
])("%i characters show as %s in the shade %s", (characters, figure, legend) => {
  const cell = { distance: { characters }, exact: true };
  expect([figureOf(cell), shadeOf(cell).legend]).toEqual([figure, legend]);
});

/** WCAG's relative luminance. */
function luminance(color) {
  const [red, green, blue] = color
    .match(/\w\w/g)
    .map((hex) => parseInt(hex, 16) / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

test("the scale reads by lightness alone, and its figures have WCAG's contrast", () => {
  const lightness = shades.map(({ fill }) => luminance(fill));
  expect(lightness).toEqual(lightness.toSorted((a, b) => b - a));
  for (const { fill, ink } of shades) {
    const [dark, light] = [luminance(fill), luminance(ink)].sort((a, b) => a - b);
    expect((light + 0.05) / (dark + 0.05)).toBeGreaterThanOrEqual(4.5);
  }
});
