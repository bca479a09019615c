import { expect, test } from "vitest";
import { exportFormats } from "../../../client/results/export";

const range = { start: { line: 1, character: 2 }, end: { line: 1, character: 6 } };
const snippet = '=cmd("x") | <b>lock</b> [a](b)';
const result = {
  path: "@odd, name.c",
  distance: { characters: 5, words: 1, lines: 0 },
  matches: [{ term: 0, text: "lock", range }],
  snippet,
  region: { kind: "function", name: "_f_", range },
};
const report = {
  query: "a* <b>",
  unit: "words",
  results: [{ ...result, uri: "file:///x", highlights: [{ term: 0, from: 15, to: 19 }] }],
};

test("CSV quotes its texts, and lets no formula run", () => {
  expect(exportFormats.csv.write(report).split("\r\n")).toEqual([
    "\ufeffpath,part,line,column,characters,words,lines,function,snippet",
    `"'@odd, name.c",,2,3,5,1,0,"_f_","'=cmd(""x"") | <b>lock</b> [a](b)"`,
    "",
  ]);
});

test("JSON has what the command line prints", () => {
  expect(JSON.parse(exportFormats.json.write(report))).toEqual([result]);
});

test("Markdown has no markup but its own", () => {
  const lines = exportFormats.md.write(report).split("\n");
  expect(lines[0]).toBe(String.raw`# a\* \<b\>`);
  expect(lines[4]).toBe(
    String.raw`| \@odd, name.c\:2, \_f\_ | 1 word | =cmd("x") \| \<b\><b>lock</b>\</b\> \[a\](b) |`,
  );
});
