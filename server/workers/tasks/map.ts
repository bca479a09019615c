/** The tasks behind the distance map and the hover. */
import { runToEnd } from "../../../src/base/interruptible";
import { nearestInStream, type NearestQuery } from "../../../src/documents/nearest";
import {
  buildPieceIndex,
  type PieceIndexData,
  type PieceText,
} from "../../../src/documents/piece-index";
import type { TextLayout } from "../../../src/extract/extract";
import { DistanceMap, type MapCell, type MapQuery } from "../../../src/map/distance-map";
import { distinctiveWords } from "../../../src/map/suggest";
import type { StripSlice } from "../../../src/model/map";
import type { NearestAnswer } from "../../../src/model/nearest";
import { normalize } from "../../../src/text/fold";
import type { Input, Note } from "../../files/inputs";
import { readTexts, sourceOf } from "../../files/read";
import type { Monitor } from "../monitor";

export interface TextOrigin {
  name: string;
  layout?: TextLayout;
}

export interface MapPart {
  cells: MapCell<TextOrigin>[];
  strips?: StripSlice[][];
  notes: Note[];
}

export const mapTasks = { map, suggest, nearest, indexPiece };

function map(
  { query, inputs, wantsStrips }: { query: MapQuery; inputs: Input[]; wantsStrips: boolean },
  monitor: Monitor,
): MapPart {
  const distances = new DistanceMap<TextOrigin>(query);
  let strips: StripSlice[][] | undefined;
  const notes = inputs.flatMap((input) => {
    const note = readTexts(input, monitor, (content, layout) => {
      const hasStrips = wantsStrips && layout?.cell === undefined;
      const steps = distances.add(
        sourceOf(content, query),
        { name: input.name, layout },
        hasStrips,
      );
      const found = runToEnd(steps, monitor.beat);
      if (hasStrips) strips = found;
    });
    return note ?? [];
  });
  return { cells: distances.cells, strips, notes };
}

/** The start of a longer text speaks for the rest. */
const longestSample = 8 << 20;

function suggest(
  { input, count }: { input: Input; count: number },
  monitor: Monitor,
): { words: string[]; notes: Note[] } {
  let sample = "";
  const note = readTexts(input, monitor, ({ chunks }) => {
    for (const chunk of chunks) {
      if (sample.length >= longestSample) break;
      sample += chunk.slice(0, longestSample);
    }
    sample += "\n";
  });
  return { words: distinctiveWords(normalize(sample), count), notes: note ? [note] : [] };
}

/** There is no answer for a notebook, whose positions start anew in each cell. */
function nearest(
  { input, query }: { input: Input; query: NearestQuery },
  monitor: Monitor,
): { answer?: NearestAnswer; notes: Note[] } {
  let answer: NearestAnswer | undefined;
  const note = readTexts(input, monitor, (content, layout) => {
    if (layout?.cell === undefined)
      answer = runToEnd(nearestInStream(sourceOf(content, query), query), monitor.beat);
  });
  return { answer, notes: note ? [note] : [] };
}

function indexPiece({ piece, epsilon }: { piece: PieceText; epsilon: number }): PieceIndexData {
  return buildPieceIndex(piece, epsilon);
}
