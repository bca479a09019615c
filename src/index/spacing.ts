/**
 * How far apart a segment's words are, in characters and in lines.
 *
 * Each word has one byte for the step to the next word's start: six bits of characters and two of
 * line ends. Longer steps saturate, so a sum of steps is a lower bound, and nearly always exact.
 * Every 64th word has its true totals, which makes a long distance as cheap as a short one.
 */
import { grown } from "../base/grown";

const checkpointLog = 6;
const checkpointMask = (1 << checkpointLog) - 1;

/** The steps; and the characters and the line ends before each checkpoint. */
export type SpacingParts = [Uint8Array, Int32Array, Int32Array];

export class SpacingBuilder {
  private steps = new Uint8Array(1 << 16);
  private characterTotals = new Int32Array(1 << 10);
  private lineTotals = new Int32Array(1 << 10);
  private count = 0;
  private characters = 0;
  private lines = 0;

  clear(): void {
    this.count = 0;
  }

  /** Adds a word, with all that precedes it in the segment. */
  add(characters: number, lines: number): void {
    const word = this.count++;
    if ((word & checkpointMask) === 0) {
      const checkpoint = word >> checkpointLog;
      this.steps = grown(this.steps, word + checkpointMask + 1);
      this.characterTotals = grown(this.characterTotals, checkpoint + 1);
      this.lineTotals = grown(this.lineTotals, checkpoint + 1);
      this.characterTotals[checkpoint] = characters;
      this.lineTotals[checkpoint] = lines;
    }
    if (word > 0) {
      const lineStep = Math.min(lines - this.lines, 3);
      this.steps[word - 1] = (lineStep << 6) | Math.min(characters - this.characters, 63);
    }
    this.characters = characters;
    this.lines = lines;
  }

  finish(): SpacingParts {
    const checkpoints = (this.count + checkpointMask) >> checkpointLog;
    // The last word has no step, and what an earlier segment left there must not show.
    this.steps[this.count - 1] = 0;
    return [
      this.steps.subarray(0, this.count),
      this.characterTotals.subarray(0, checkpoints),
      this.lineTotals.subarray(0, checkpoints),
    ];
  }
}

/** Lower bounds from the start of word `from` to the start of word `to`. */
export class Spacing {
  constructor(private readonly parts: SpacingParts) {}

  characters(from: number, to: number): number {
    return this.sum(from, to, this.parts[1], 0);
  }

  lines(from: number, to: number): number {
    return this.sum(from, to, this.parts[2], 6);
  }

  private sum(from: number, to: number, totals: Int32Array, shift: number): number {
    const first = (from + checkpointMask) >> checkpointLog;
    const last = to >> checkpointLog;
    if (first >= last) return this.sumSteps(from, to, shift);
    const before = this.sumSteps(from, first << checkpointLog, shift);
    return before + totals[last] - totals[first] + this.sumSteps(last << checkpointLog, to, shift);
  }

  private sumSteps(from: number, to: number, shift: number): number {
    const steps = this.parts[0];
    let sum = 0;
    for (let word = from; word < to; word++) sum += (steps[word] >> shift) & 63;
    return sum;
  }
}
