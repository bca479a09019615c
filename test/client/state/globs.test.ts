import picomatch from "picomatch";
import { expect, test } from "vitest";
import { expandGlobs } from "../../../client/state/globs";

const paths = ["a.ts", "b.js", "src/a.ts", "src/deep/c.md", "lib/src/d.js"];

test.each([
  ["*.ts", ["a.ts", "src/a.ts"]],
  ["src", ["src/a.ts", "src/deep/c.md", "lib/src/d.js"]],
  ["./src/", ["src/a.ts", "src/deep/c.md"]],
  ["src\\deep", ["src/deep/c.md"]],
  [" *.{js,md} , ./a.ts,", ["a.ts", "b.js", "src/deep/c.md", "lib/src/d.js"]],
])("%j covers the files that it does in the Search view", (list, covered) => {
  const matches = picomatch(expandGlobs(list));
  expect(paths.filter((path) => matches(path))).toEqual(covered);
});

test.each([undefined, "", " , "])("%j is no filter", (list) => {
  expect(expandGlobs(list)).toBeUndefined();
});
