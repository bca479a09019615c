/**
 * Which segments to merge. A search pays for each segment, and a merge for each byte that it writes.
 * So segments of like size are merged, as digits carry in a counter: there are never more than a
 * few small ones, and a save does not rewrite a large one.
 */

/** In bytes of text. */
export interface SegmentSize {
  /** What it was written with. */
  bytes: number;
  /** The part of that whose files have not changed since. */
  liveBytes: number;
}

/** Larger ones would be no quicker to search, and slower to rid of changed files. */
const largestMerged = 512 << 20;
/** Merging this much takes a few milliseconds, however little is added to it. */
const alwaysMerged = 1 << 18;
/** A segment joins the smaller ones unless it is this many times their size together. */
const likeSize = 2;

/** Groups, each in the order of `segments`, to be written as one segment each. */
export function planMerges<Segment extends SegmentSize>(segments: Segment[]): Segment[][] {
  const growing = segments
    .filter(({ liveBytes }) => liveBytes < largestMerged / 2)
    .sort((a, b) => a.liveBytes - b.liveBytes);
  let count = 0;
  let smaller = 0;
  for (const [index, { liveBytes }] of growing.entries()) {
    if (index > 0 && liveBytes <= Math.max(likeSize * smaller, alwaysMerged)) count = index + 1;
    smaller += liveBytes;
  }
  const alike = new Set(growing.slice(0, count));
  const wasteful = segments.filter((one) => !alike.has(one) && 2 * one.liveBytes < one.bytes);
  const groups = inEvenGroups(segments.filter((one) => alike.has(one)));
  return [...groups.filter(({ length }) => length > 1), ...wasteful.map((one) => [one])];
}

function inEvenGroups<Segment extends SegmentSize>(segments: Segment[]): Segment[][] {
  const total = segments.reduce((sum, { liveBytes }) => sum + liveBytes, 1);
  const groups = Array.from({ length: Math.ceil(total / largestMerged) }, (): Segment[] => []);
  let before = 0;
  for (const segment of segments) {
    const middle = before + segment.liveBytes / 2;
    groups[Math.floor((middle / total) * groups.length)].push(segment);
    before += segment.liveBytes;
  }
  return groups;
}
