import { expect, test } from "vitest";
import { distinctiveWords } from "../../../src/map/suggest";

test("in prose, words that come in bursts beat the ones that are everywhere", () => {
  const chapter = (name: string) => `und dann ging ${name} 1234 the way. `.repeat(40);
  const text = ["Ahab", "Queequeg", "Starbuck", "Pip"].map(chapter).join("\n");
  expect(distinctiveWords(text, 4).sort()).toEqual(["Ahab", "Pip", "Queequeg", "Starbuck"]);
});

test("a heroine who is on every page comes first, and her title not at all", () => {
  const page = "It rained, and Miss Nora walked home. Perhaps Nora was tired.\n";
  const visit = "Then came Mr. Vane with a parcel, and the parcel was wet.\n";
  const text = `NORA\n${page.repeat(100)}${visit.repeat(20)}${page.repeat(100)}`;
  expect(distinctiveWords(text, 3)).toEqual(["Nora", "Vane", "parcel"]);
});

test("a log offers its events, one word for each, and none of its format or its ids", () => {
  const lines = Array.from({ length: 400 }, (_, line) => {
    const event =
      line % 100 === 7
        ? "ERROR upstream timeout"
        : line % 10 === 0
          ? "INFO cache entry evicted"
          : "INFO request served";
    return `Mar 4 10:00:${10 + (line % 50)} gateway id=fa${line % 9}3c9 ${event}`;
  });
  expect(distinctiveWords(lines.join("\n"), 16)).toEqual(["ERROR", "timeout", "cache"]);
});

test("code offers the functions that it calls, not its keywords, variables or comments", () => {
  const body = `/* Whatever whatever whatever whatever. */
static int step(void) {
  int ret = ring_lock(ring);
  if (unlikely(ret)) return ret;
  kfree(ring);
  ring_lock(ring);
  kfree(ring);
}
`;
  expect(distinctiveWords(body.repeat(10), 2)).toEqual(["ring_lock", "kfree"]);
});

test("a text with no words offers none", () => {
  expect(distinctiveWords("", 4)).toEqual([]);
  expect(distinctiveWords("1 2 3\n...", 4)).toEqual([]);
});
