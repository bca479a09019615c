import { expect, test } from "vitest";
import { parseQuery } from "../../../src/query/parse";
import { seeded } from "../../support/random";
import { scanned } from "../../support/sources";

test.each([
  ["the whole line", "one\n\t lock the door; \ntwo", "lock the door;"],
  ["neighbouring lines", "if lock:\r\n\r\n\topen(door)", "if lock: open(door)"],
  ["lines left out", "lock it\nand\nwait\n  by the door", "lock it … by the door"],
])("a snippet shows %s", (_, text, snippet) => {
  expect(scanned(text, parseQuery("lock door"))[0].snippet).toBe(snippet);
});

test("a long line is clipped to 300 characters around all its matches", () => {
  const random = seeded(6);
  const terms = ["one", "two", "six", "ten", "red", "fox", "cat", "dog"];
  for (let round = 0; round < 500; round++) {
    const used = terms.slice(0, 2 + random.below(7));
    const filler = () =>
      random.pick(["😀", ". ", "-"]).repeat(random.below(random.pick([5, 100, 900])));
    const text = used.map((term) => filler() + term).join("") + filler();
    const [{ snippet, highlights = [] }] = scanned(text, parseQuery(used.join(" ")));
    expect(snippet.length).toBeLessThanOrEqual(300);
    expect(snippet.isWellFormed()).toBe(true);
    expect(highlights.map(({ from, to }) => snippet.slice(from, to))).toEqual(used);
    expect(snippet.includes("…")).toBe(text.trim().length > 300);
  }
});

test("a match that is too long to show keeps both its ends", () => {
  const [{ snippet, matches }] = scanned(`<${"x".repeat(5000)}> end`, parseQuery("/<x+>/ end"));
  expect(snippet).toMatch(/^<x+…x+> end$/);
  expect(snippet).toHaveLength(300);
  expect(matches[0].text).toHaveLength(5002);
});
