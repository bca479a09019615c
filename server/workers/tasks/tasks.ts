import {
  buildPieceIndex,
  type PieceIndexData,
  type PieceText,
} from "../../../src/documents/piece-index";
import { indexFiles } from "./index-files";
import { map, suggest } from "./map";
import { scan } from "./scan";
import { sweep } from "../../files/sweep";

function indexPiece({ piece, epsilon }: { piece: PieceText; epsilon: number }): PieceIndexData {
  return buildPieceIndex(piece, epsilon);
}

/** All that workers do. Each takes plain data and a `Monitor`, and returns plain data. */
export const tasks = { scan, map, suggest, sweep, indexFiles, indexPiece };

export type Tasks = typeof tasks;
