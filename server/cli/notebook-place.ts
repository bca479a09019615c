/**
 * Where a place in a notebook's cell lies in the notebook's file. A result counts lines within its
 * cell, but Vim opens the JSON, so `--vimgrep` has to give the line and column there.
 */
import type { ByteOffset } from "../../src/model/coordinates";
import type { Position } from "../../src/model/results";

/** Both from 0. The column counts bytes. */
export interface FilePlace {
  line: number;
  byteColumn: ByteOffset;
}

/** A stretch of the JSON: the inside of a string, without its quotes. */
interface Literal {
  from: number;
  to: number;
}

export class NotebookPlaces {
  /** For each cell, the strings whose concatenation is its source. */
  private readonly sources: (Literal[] | undefined)[] = [];
  private readonly lineStarts = [0];

  /** `json` is known to be a valid notebook, since it had a result in a cell. */
  constructor(private readonly json: string) {
    // The keys and indexes that lead to the current value. An object's key is "" until it is read.
    const path: (string | number)[] = [];
    for (let at = 0; at < json.length; at++) {
      const [character, last] = [json[at], path.length - 1];
      const step = path[last];
      if (character === "\n") this.lineStarts.push(at + 1);
      else if (character === "{" || character === "[") path.push(character === "[" ? 0 : "");
      else if (character === "}" || character === "]") path.pop();
      else if (character === ",") path[last] = typeof step === "number" ? step + 1 : "";
      else if (character === '"') {
        const from = ++at;
        while (at < json.length && json[at] !== '"') at += json[at] === "\\" ? 2 : 1;
        const [top, cell, key] = path;
        if (step === "") path[last] = json.slice(from - 1, at + 1);
        else if (top === '"cells"' && key === '"source"' && typeof cell === "number") {
          (this.sources[cell] ??= []).push({ from, to: at });
        }
      }
    }
  }

  /** A position past the cell's source, which is in its outputs, gives the end of the source. */
  placeOf(cell: number, position: Position): FilePlace {
    const offset = this.offsetOf(this.sources[cell] ?? [], position);
    const line = this.lineStarts.findLastIndex((start) => start <= offset);
    return { line, byteColumn: Buffer.byteLength(this.json.slice(this.lineStarts[line], offset)) };
  }

  private offsetOf(source: Literal[], wanted: Position): number {
    const { json } = this;
    let [line, character, previous] = [0, 0, ""];
    for (const { from, to } of source) {
      for (let at = from, length; at < to; at += length) {
        length = json[at] !== "\\" ? 1 : json[at + 1] === "u" ? 6 : 2;
        const unit =
          length === 1 ? json[at] : (JSON.parse(`"${json.slice(at, at + length)}"`) as string);
        const endsCrLf = previous === "\r" && unit === "\n";
        previous = unit;
        if (endsCrLf) continue;
        if (line === wanted.line && character === wanted.character) return at;
        if (unit === "\n" || unit === "\r") [line, character] = [line + 1, 0];
        else character++;
      }
    }
    return source.at(-1)?.to ?? 0;
  }
}
