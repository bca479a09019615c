/** What every part of the map's page needs: the way back to the extension. */
import type { FromPage, SavedMap } from "../messages";

declare function acquireVsCodeApi(): {
  postMessage(message: FromPage): void;
  setState(state: SavedMap): void;
};
const extension = acquireVsCodeApi();

export function send(message: FromPage): void {
  extension.postMessage(message);
}

export function saveForReload(state: SavedMap): void {
  extension.setState(state);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
