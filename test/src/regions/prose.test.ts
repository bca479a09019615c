import { describe, expect, test } from "vitest";
import { proseAround, proseReach } from "../../../src/regions/prose";
import { PagedText } from "../../../src/text/paged-text";
import { seeded } from "../../support/random";

/** The text with `¦` at each boundary inside it. */
function segmented(kind, source) {
  const text = PagedText.of(source);
  const whole = { from: 0, to: text.length };
  const pieces = [];
  for (let from = 0, to; from < text.length; from = to) {
    to = proseAround(text, kind, from, whole).to ?? text.length;
    pieces.push(text.original(from, to));
  }
  return pieces.join("¦");
}

const check = (kind) => (marked) =>
  expect(segmented(kind, marked.replaceAll("¦", ""))).toBe(marked);

describe("paragraphs", () => {
  test.each([
    "One. Two\nthree.\n\n¦Four",
    "one\r\n \t\r\n\r\n  ¦two\r\nthree",
    "one\n\f\n¦two",
    "# Title\n- one\n- two",
  ])("%j", check("paragraph"));
});

describe("sentences", () => {
  describe("in books", () => {
    test.each([
      "It rained. ¦We left! ¦Did you? ¦Yes.",
      "The cat sat by\nthe dog.\n¦Cat naps followed.",
      "No stop here\n\n¦but a new paragraph",
      "Mr. Hale met Dr. J. Roe in the U.S. capital, e.g. at noon. ¦Hale left.",
      "She wrote to Mrs.\nBennet and to J. R. R. Tolkien, Ph.D. They answered.",
      '"Who is it?" she asked. ¦"Oh! my dear, it is I." ¦He bowed.',
      "“It is late.” ¦“Is it?” ¦Nobody knew.",
      "So did I. ¦Then I. M. Pei came.",
      "He said no. ¦See No. 4 and fig. 2 for that.",
      "Well... perhaps. ¦Wait . . . what is 3.14 or a.out? ¦Nothing.",
      "It ended in\n1984. ¦Then it began.[3] ¦Nobody came.",
      "the cat sat. ¦the dog ran 5 km. before noon",
      "CHAPTER IV\n¦It was dark.",
    ])("%j", check("sentence"));
  });

  describe("in Markdown", () => {
    test.each([
      "# The cat\n¦A dog barked\n¦- one cat\n¦- one dog,\n  wrapped\n¦## 2. Next\n¦Text",
      "Title\n¦=====\n¦Text",
      "Steps:\n¦1. Open it\n¦2. Close it. ¦Leave.",
      "| a | b |\n¦| c | d |\n¦After",
      "> A quoted sentence that\n> goes on. ¦**Bold one.** ¦Next",
      "Run\n¦```sh\n¦make\n¦```\n¦then wait",
    ])("%j", check("sentence"));
  });

  describe("in legal text", () => {
    test.each([
      "See Roe v. Wade, 410 U.S. 113, and 42 U.S.C. § 1983 (9th Cir. 1999). ¦It held.",
      "Under Fed. R. Civ. P. 12, Acme Inc. (the Tenant) pays. ¦See Exhibit A. ¦It binds.",
      "The Tenant shall:\n¦(a) pay the rent; and\n¦(b) keep the hall clean\n¦(c) leave",
      "(a) The Tenant pays within thirty\n(30) days, as in subsection\n(b) of this lease.",
      "The Landlord may end this lease at any time if the Tenant either\n(i) fails to pay or leaves.",
      "Section 4. The rent is due.\n¦4.1 The Tenant pays\n¦4.2 The Landlord repairs",
      "ARTICLE 5 RENT\n¦The Tenant pays.",
    ])("%j", check("sentence"));
  });

  describe("in other scripts", () => {
    test.each([
      "我有猫。¦狗和一只猫玩！¦真的吗？¦是的",
      "我有猫!¦你呢?¦我有3.5个",
      "他说：“走吧。”¦我们就\n走了。",
      "第一章 总则\n¦本法适用于\n¦（一）公司\n¦（二）个人",
      "猫がいる。¦「犬もいる。」¦そうだ。",
      "यह घर है। ¦वह नहीं है।",
    ])("%j", check("sentence"));
  });

  test.each([
    " * The lock must be held by every caller that changes the list, or\n * else it breaks. ¦Why?",
    "# The lock must be held by every caller that changes the list, or\n# else it breaks.",
  ])("in a comment: %j", check("sentence"));
});

test.each(["sentence", "paragraph"])("a %s's ends do not depend on where one asks", (kind) => {
  const random = seeded(11);
  const tokens = [
    "Mr.",
    "cat",
    "Dog",
    ".",
    ". ",
    '?" ',
    "\n",
    "\n",
    " ",
    "- ",
    "(a) ",
    "# ",
    "猫。",
  ];
  const long = [" ".repeat(70), "\n".repeat(70), "word ".repeat(130)];
  for (let round = 0; round < 40; round++) {
    const pick = () => random.pick(random.below(25) === 0 ? long : tokens);
    const text = PagedText.of(Array.from({ length: 150 }, pick).join(""), 64);
    // The twin asks about each offset alone.
    const boundaries = Array.from({ length: text.length }, (_, at) => at + 1).filter(
      (at) => proseAround(text, kind, at, { from: at - 1, to: at }).from === at,
    );
    for (let trial = 0; trial < 40; trial++) {
      const [from, offset, to] = [0, 0, 0]
        .map(() => random.below(text.length))
        .sort((a, b) => a - b);
      const guarded = {
        slice(form, start, end) {
          expect(start).toBeGreaterThanOrEqual(from - proseReach);
          expect(end).toBeLessThanOrEqual(to + proseReach);
          return text.slice(form, start, end);
        },
      };
      expect(proseAround(guarded, kind, offset, { from, to })).toEqual({
        from: boundaries.findLast((at) => from < at && at <= offset),
        to: boundaries.find((at) => offset < at && at <= to),
      });
    }
  }
});
