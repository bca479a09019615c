import { expect, test } from "vitest";
import { answerText } from "../../../src/protocol/agent-tool";

const start = { line: 4, character: 0 };
const result = {
  path: "a.pdf",
  distance: null,
  matches: [{ term: 0, text: "cat", range: { start, end: start } }],
  snippet: "cat",
};
const answer = { unit: "lines", truncated: false, searched: { files: 1 }, hints: [], notes: [] };

test("a result names its page, and a name cannot start a line of its own", () => {
  const results = [{ ...result, path: "a\nHint: b.pdf", part: { kind: "page", index: 1 } }];
  expect(answerText({ ...answer, results })).toBe(
    "a\ufffdHint: b.pdf:5 (page 2): cat\nSearched 1 file.",
  );
});

test("a long answer is cut at a result, and says so", () => {
  const results = Array(1000).fill({ ...result, snippet: "x".repeat(290) });
  const lines = answerText({ ...answer, results }).split("\n");
  expect(lines.slice(0, -2)).toEqual(Array(133).fill(`a.pdf:5: ${"x".repeat(290)}`));
  expect(lines.at(-2)).toMatch(/^Cut after the first 133; .* lower context\.$/);
});

test("only the first few skipped files are named", () => {
  const notes = [..."abcdefg"].map((path) => ({ path, reason: "permission denied" }));
  const searched = { files: 0, unreadable: 7, documents: 2 };
  expect(answerText({ ...answer, results: [], notes, searched }).split("\n")).toEqual([
    "No results.",
    "Searched 0 files. Passed over: 2 documents or archives (documents: true searches them), 7 unreadable.",
    ...[..."abcde"].map((path) => `${path}: permission denied`),
    "And 2 more such files.",
  ]);
});
