import type { Unit } from "../model/results";
import { compareRanks, type Rank } from "../search/ranking";
import type { WindowSink } from "../intervals/windows";
import { largestOffset, offsetBits, type Segment } from "./segment";

/** Whether each word in a gap adds at least one to its distance. */
const growsByWord: Record<Unit, boolean> = { characters: true, words: true, lines: false };

export interface FileBound extends Rank {
  /** The file's number in its segment. */
  file: number;
}

/** Keeps the best rank of each file's windows. They arrive in order, as gaps between places. */
export class BoundSink implements WindowSink {
  readonly bounds: FileBound[] = [];
  private file = -1;
  private fileFrom = 0;
  private fileTo = 0;
  /** What a window of this file has to beat. */
  private readonly toBeat: Rank = { primary: 0, characters: 0 };
  /** The rank of the gap that `wants` last accepted. */
  private readonly rank: Rank = { primary: 0, characters: 0 };

  /** `overshoot` is how much of a gap between words may belong to the matches. */
  constructor(
    private readonly segment: Segment,
    private readonly query: { unit: Unit; within: number },
    private readonly range: { floor: Rank; toBeat: Rank },
    private readonly overshoot: number,
  ) {}

  wants(from: number, to: number): boolean {
    const fromWord = from >> offsetBits;
    const toWord = to >> offsetBits;
    if (toWord >= this.fileTo) this.enterFileOf(toWord);
    const { rank, toBeat } = this;
    const { unit, within } = this.query;
    const words = Math.max(toWord - fromWord - 1, 0);
    if (fromWord < this.fileFrom || (words > toBeat.primary && growsByWord[unit])) return false;

    const { floor } = this.range;
    const { spacing } = this.segment;
    const inWords = (to & largestOffset) - (from & largestOffset);
    const characters = spacing.characters(fromWord, toWord) + inWords - this.overshoot;
    rank.characters = Math.max(characters, floor.characters);
    switch (unit) {
      case "characters":
        rank.primary = rank.characters;
        break;
      case "words":
        rank.primary = Math.max(words, floor.primary);
        break;
      case "lines":
        rank.primary = spacing.lines(fromWord, toWord);
        break;
      default:
        return unit satisfies never;
    }
    return rank.primary <= within && compareRanks(rank, toBeat) < 0;
  }

  take(from: number, to: number): boolean {
    if (!this.wants(from, to)) return false;
    const { bounds, file, rank } = this;
    if (bounds.at(-1)?.file === file) bounds.pop();
    bounds.push({ file, primary: rank.primary, characters: rank.characters });
    this.aimBelow(rank.primary, rank.characters);
    return false;
  }

  private enterFileOf(word: number): void {
    const { segment, query, range } = this;
    this.file = segment.fileOf(word);
    this.fileFrom = segment.fileStarts[this.file];
    this.fileTo = segment.fileStarts[this.file + 1];
    const { primary, characters } = range.toBeat;
    if (query.within < primary) this.aimBelow(query.within, Infinity);
    else this.aimBelow(primary, characters);
  }

  private aimBelow(primary: number, characters: number): void {
    this.toBeat.primary = primary;
    this.toBeat.characters = characters;
  }
}
