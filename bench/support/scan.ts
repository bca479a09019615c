// What a careful programmer would write without an index, given text already in lower case.

const isWordUnit = Uint8Array.from({ length: 0x10000 }, (_, unit) =>
  Number(/[\p{L}\p{M}\p{N}_]/u.test(String.fromCharCode(unit))),
);

function nextWord(text: string, word: string, from: number): number {
  for (let at = text.indexOf(word, from); at >= 0; at = text.indexOf(word, at + 1)) {
    const before = at > 0 && isWordUnit[text.charCodeAt(at - 1)];
    const after = at + word.length < text.length && isWordUnit[text.charCodeAt(at + word.length)];
    if (!before && !after) return at;
  }
  return Infinity;
}

/** The smallest gap between two different whole words. It stops early at a gap of `enough`. */
export function scanForGap(text: string, a: string, b: string, enough = -1): number {
  let nextA = nextWord(text, a, 0);
  let nextB = nextWord(text, b, 0);
  let endA = -Infinity;
  let endB = -Infinity;
  let best = Infinity;
  while (nextA !== nextB && best > enough) {
    if (nextA < nextB) {
      best = Math.min(best, nextA - endB);
      nextA = nextWord(text, a, (endA = nextA + a.length));
    } else {
      best = Math.min(best, nextB - endA);
      nextB = nextWord(text, b, (endB = nextB + b.length));
    }
  }
  return best;
}

/** A text's words of three letters or more, most frequent first. */
export function wordsByFrequency(text: string): [word: string, count: number][] {
  const counts = new Map<string, number>();
  for (const [word] of text.matchAll(/[\p{L}\p{N}_]+/gu))
    counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].filter(([word]) => /^[a-z_]{3,}$/.test(word)).sort((a, b) => b[1] - a[1]);
}
