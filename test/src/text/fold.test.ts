import { expect, test } from "vitest";
import { combinesWithPrevious, foldCase } from "../../../src/text/fold";

const everyCharacter = Array.from({ length: 0x20000 }, (_, code) =>
  String.fromCodePoint(code),
).filter((character) => character.isWellFormed() && character === character.normalize("NFC"));

test("folding agrees with the regular expression engine's simple case folding", () => {
  const cased = everyCharacter.filter(
    (one) => /\p{Changes_When_Casemapped}/u.test(one) && one !== "İ",
  );
  const all = cased.join("");
  const classes = new Map<string, string>();
  for (const one of cased) classes.set(foldCase(one), (classes.get(foldCase(one)) ?? "") + one);
  const wrong = cased.filter(
    (one) => all.match(new RegExp(one, "giu"))?.join("") !== classes.get(foldCase(one)),
  );
  expect(wrong).toEqual([]);
  expect(cased.length).toBeGreaterThan(2500);
});

test("folding moves no offset, and does not depend on the neighbours", () => {
  expect(everyCharacter.filter((one) => foldCase(one).length !== one.length)).toEqual([]);
  expect(foldCase(everyCharacter.join(""))).toBe(everyCharacter.map(foldCase).join(""));
  expect(foldCase("İΣ ΟΔΟΣ ẞ ı")).toBe("iσ οδοσ ß ı");
});

test("no character is composed across a place where a page may be cut", () => {
  const tails = everyCharacter.flatMap((one) => [...one.normalize("NFD")].slice(1));
  expect([...new Set(tails)].filter((tail) => !combinesWithPrevious(tail, 0))).toEqual([]);
});
