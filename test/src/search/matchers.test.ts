// Every source finds each term's matches where the naive rules do, under every switch.
import { expect, test } from "vitest";
import { runToEnd } from "../../../src/base/interruptible";
import { StreamSource } from "../../../src/search/source";
import { TermReader } from "../../../src/search/term-reader";
import { normalize } from "../../../src/text/fold";
import { randomLiteral, randomText } from "../../support/generate";
import { NaiveText, trickySpaces, trickyWords } from "../../support/naive-text";
import { seeded } from "../../support/random";
import { byteSource, documentOf, streamSource, withIndexes } from "../../support/sources";

// prettier-ignore
const regexes = [
  "a+", "b?", "^\\w", "a$", "[ab]\\s+b", "(?<=a)b", "\\p{L}a", "\\ba\\w*\\b", "ﬁ", "f", "a’b", "a.b", "á",
  "lock|bab", "lo(ck)?\\s*a", "(?<=b\\s+)a", "a(?!\\s+b)", "ab[^c]*lock", "[^c]{0,9}ock", "(a\\s+)+b", "\\b北",
];

function randomAlternative(random, raw: boolean) {
  const kind = random.pick(["literal", "literal", "prefix", "phrase", "regex", "regex"]);
  const text = {
    literal: random.below(2) === 0 ? random.pick(trickyWords) : randomLiteral(random),
    prefix: random.pick(["a", "lo", "北", "f", "ש", "é", "->a"]),
    phrase: random.pick(["a b", "a a", "b, a", " a", "b ", "a 😀", "b á", "fi a"]),
    regex: random.pick(regexes),
  }[kind];
  return { kind, text: kind === "regex" ? text : normalize(text, raw) };
}

function trickyText(random) {
  const tricky = () => random.pick(random.below(3) === 0 ? trickySpaces : trickyWords);
  const parts = Array.from({ length: random.below(14) }, () =>
    random.below(2) === 0 ? randomText(random, 4) : tricky() + random.pick(["", " ", " ", "\n"]),
  );
  return parts.join("");
}

/** Each match's range, and its distance from the one before. */
function matchesIn(source, alternative, switches) {
  const { text } = source;
  const reader = new TermReader(source, [{ source: "", alternatives: [alternative] }], switches);
  const [[list]] = reader.terms;
  const found = [];
  let last = { from: 0, to: 0 };
  for (const block of source.blocks(30, () => [last])) {
    runToEnd(reader.read(block, 0));
    for (let index = found.length; index < list.length; index++) {
      const [from, to] = [list.starts[index], list.ends[index]];
      found.push({ ...text.rangeOf(from, to), ...text.distance(last.from, from) });
      last = { from, to };
    }
  }
  return found;
}

test("all sources agree with the naive rules", () => {
  const random = seeded(10);
  let total = 0;
  for (let round = 0; round < 4000; round++) {
    const sometimes = () => random.below(4) === 0;
    const switches = {
      caseSensitive: sometimes(),
      wholeWord: sometimes(),
      ignoreAccents: sometimes(),
      raw: sometimes(),
    };
    // Now and then the text is long enough for a stream to forget some.
    const filler =
      random.below(20) === 0 ? random.pick([". ", "x\r\n", "я\x1b[m"]).repeat(900) : "";
    const text = trickyText(random) + filler + trickyText(random);
    const alternative = randomAlternative(random, switches.raw);
    if (filler && alternative.text.includes("[^c]*")) continue;
    if (
      filler.startsWith("я") &&
      /\\w|^[^-]*$/.test(alternative.text) &&
      alternative.kind !== "literal"
    )
      continue;
    const naive = new NaiveText(text, switches);
    const expected = naive.matches(alternative, switches).map(({ from, to }, index, all) => ({
      start: naive.position(from),
      end: naive.position(to, "end"),
      ...naive.distance(all[index - 1]?.from ?? 0, from),
    }));
    const sources = {
      whole: new StreamSource([text], switches),
      stream: streamSource(text, 7, switches),
      bytes: byteSource(`\ufeff${text}`, switches),
      document: switches.raw || round % 8 > 0 ? undefined : withIndexes(documentOf(text, 200)),
    };
    for (const [name, source] of Object.entries(sources)) {
      const label = JSON.stringify({ name, text, alternative, switches });
      if (source) expect(matchesIn(source, alternative, switches), label).toEqual(expected);
    }
    total += expected.length;
  }
  expect(total).toBeGreaterThan(5000);
});
