import { expect, test } from "vitest";
import {
  codeSpan,
  csvText,
  oneLine,
  plainLabel,
  plainMessage,
  xmlText,
} from "../../../client/format/escape";

test.each([
  ["a\r\n\t b", "a b"],
  ["\x1b[31mred", "\uFFFD[31mred"],
  ["half \ud83d, whole 😀", "half \uFFFD, whole 😀"],
])("oneLine(%j)", (text, line) => expect(oneLine(text)).toBe(line));

test.each([
  ["$(date) $(sync~spin)", "\\$(date) \\$(sync~spin)"],
  ["\\$(date)", "\\\\$(date)"],
  // VS Code draws no icon for these, and would show a backslash put before them.
  ['$("#id") $(ls -l)', '$("#id") $(ls -l)'],
])("plainLabel(%j)", (text, label) => expect(plainLabel(text)).toBe(label));

test("a notification gets no link, and reads the same", () => {
  const text = "[a](command:x) [b](https://example.com)";
  expect(plainMessage(text)).not.toContain("](");
  expect(plainMessage(text).replaceAll("\u200B", "")).toBe(text);
});

test.each([
  ["*a*", "`*a*`"],
  ["`[x](command:y)", "`` `[x](command:y) ``"],
  ["a``b\n\n# c", "``` a``b # c ```"],
])("codeSpan(%j)", (text, span) => expect(codeSpan(text)).toBe(span));

test("XML text holds no markup", () => {
  expect(xmlText(`<a b="c">&\0`)).toBe("&#60;a b=&#34;c&#34;&#62;&#38;\uFFFD");
});

test.each([
  ["=cmd", `"'=cmd"`],
  ["+1", `"'+1"`],
  ["-x", `"'-x"`],
  ["@sum", `"'@sum"`],
  ["\t=cmd", `"'\t=cmd"`],
  ['a,"b"=c', '"a,""b""=c"'],
])("csvText(%j)", (text, field) => expect(csvText(text)).toBe(field));
