import { expect, test } from "vitest";
import { ErrorCodes } from "vscode-languageserver/node";
import { serverOn } from "../../support/scratch";

const uri = "untitled:1";
const text = "otter\n\na heron stands by *me*\n\n\n\notter heron";

async function serverWithText() {
  const server = await serverOn([], { epsilon: 0 });
  await server.open(uri, text);
  const hover = (line: number, character: number) =>
    server.connection.sendRequest("textDocument/hover", {
      textDocument: { uri },
      position: { line, character },
    });
  return { server, hover };
}

test("the standard hover is silent until anchors are set, and then measures to them", async () => {
  const { server, hover } = await serverWithText();
  expect(await hover(2, 4)).toBeNull();
  expect(
    await server.ask("nearpair/setAnchors", { terms: ["otter", "*me*", "stoat", "Heron"] }),
  ).toBeNull();
  expect(await hover(2, 4)).toEqual({
    range: { start: { line: 2, character: 2 }, end: { line: 2, character: 7 } },
    contents: {
      kind: "plaintext",
      value: [
        "otter: 2 lines above, 4 lines below. Closest in this file: 1 character, on line 7.",
        "*me*: 2 words after. Closest in this file: 10 characters, on line 3.",
        "stoat: not in this file.",
      ].join("\n"),
    },
  });
  expect(await hover(1, 0)).toBeNull();
  await server.ask("nearpair/setAnchors", { terms: [] });
  expect(await hover(2, 4)).toBeNull();
});

test("nearest and a map's counts are served, and their parameters are checked", async () => {
  const { server } = await serverWithText();
  const position = { line: 2, character: 4 };
  expect(await server.ask("nearpair/nearest", { uri, position, term: "otter" })).toMatchObject({
    before: { distance: { lines: 2 }, match: { text: "otter" } },
    after: { distance: { lines: 4 } },
  });
  const within = { amount: 2, unit: "lines" };
  expect(await server.ask("nearpair/map", { uri, terms: "otter heron", within })).toMatchObject({
    pairs: [{ count: 2 }],
    countOrder: expect.arrayContaining([0, 1]),
  });
  for (const [method, params, message] of [
    ["nearpair/nearest", { uri, position: { line: -1, character: 0 }, term: "a" }, /"position"/],
    ["nearpair/map", { terms: "a b", within: { amount: 1, unit: "miles" } }, /"within"/],
    ["nearpair/setAnchors", { terms: [""] }, /"terms"/],
    ["textDocument/hover", { textDocument: {}, position }, /"textDocument"/],
  ]) {
    await expect(server.ask(method, params)).rejects.toMatchObject({
      code: ErrorCodes.InvalidParams,
      message: expect.stringMatching(message),
    });
  }
});
