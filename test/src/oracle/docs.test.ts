import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../../../src/index";

const manual = readFileSync("docs/library.md", "utf8");
const examples = [...manual.matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);

/** A line `call; // result` becomes an assertion. */
function withAssertions(code: string) {
  return code.replace(/^(.+); \/\/ (.+)$/gm, (_, call: string, result: string) => {
    const error = /^(\w+Error): (.+)$/.exec(result);
    return error
      ? `expect(() => ${call}).toThrow(new ${error[1]}(${JSON.stringify(error[2])}));`
      : `expect(${call}).toStrictEqual(${result});`;
  });
}

test.each(examples.map((code) => [code.split("\n")[0], code]))(
  "the example %s holds",
  (_, code) => {
    expect.hasAssertions();
    new Function("require", "expect", withAssertions(code))(() => library, expect);
  },
);

test("every export has an example", () => {
  expect(Object.keys(library).filter((name) => !examples.join().includes(`${name}(`))).toEqual([]);
});

test("the files that the map of the paper names exist", () => {
  const named = [...readFileSync("docs/algorithms.md", "utf8").matchAll(/`([\w/.-]+\.ts)`/g)];
  const paths = named.map(
    ([, path]) => (path.endsWith(".test.ts") ? "test/src/oracle/" : "src/") + path,
  );
  expect(paths).not.toEqual([]);
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});
