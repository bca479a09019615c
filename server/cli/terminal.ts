/** Writing to a terminal or a pipe. Users' text never reaches either as a control sequence. */
import { once } from "node:events";
import type { CommandOptions } from "./arguments";

/** Controls, and the marks that make a terminal reorder a line. */
const unsafe = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Escapes are JSON's, so this can also be applied to JSON. */
export function printable(text: string): string {
  return text.replace(unsafe, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Wraps text in Select Graphic Rendition codes, or does not. */
export type Paint = (code: string, text: string) => string;

export function painterFor({ color = "auto" }: CommandOptions): Paint {
  const isWanted =
    color === "auto" ? process.stdout.isTTY && process.stdout.hasColors() : color === "always";
  return isWanted ? (code, text) => `\x1b[${code}m${text}\x1b[0m` : (_, text) => text;
}

export async function printLines(lines: Iterable<string>): Promise<void> {
  let pending = "";
  for (const line of lines) {
    pending += `${line}\n`;
    if (pending.length < 1 << 16) continue;
    if (!process.stdout.write(pending)) await once(process.stdout, "drain");
    pending = "";
  }
  await new Promise((resolve) => process.stdout.write(pending, resolve));
}

export function warn(message: string): void {
  process.stderr.write(`nearpair: ${printable(message)}\n`);
}

/** A search that is done by then shows no progress. */
const quietTime = 2000;

/** One line on standard error, if that is a terminal. */
export class ProgressLine {
  private readonly quietUntil = performance.now() + quietTime;
  private shown = "";
  private mostBytes = 0;
  /** The total was a guess, and has been passed. */
  private isPastTotal = false;

  readonly show = ({ bytes, total }: { bytes: number; total: number }): void => {
    if (!process.stderr.isTTY || performance.now() < this.quietUntil) return;
    this.mostBytes = Math.max(this.mostBytes, bytes);
    this.isPastTotal ||= bytes > total;
    const done = this.isPastTotal
      ? `${Math.round(this.mostBytes / 1e6)} MB`
      : `${Math.floor((100 * bytes) / total)}%`;
    const line = `Searching… ${done}`;
    if (line !== this.shown) process.stderr.write(`\r\x1b[K${(this.shown = line)}`);
  };

  clear(): void {
    if (this.shown) process.stderr.write("\r\x1b[K");
  }
}
