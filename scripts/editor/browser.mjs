// Needs nothing from node_modules, so that a fresh clone can ask whether there is a browser.
import { existsSync } from "node:fs";
import { findProgram } from "../setup/programs.mjs";

const macChrome = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** The browser that `CHROMIUM` names, else the first that is installed. */
export function findChromium() {
  const onPath = findProgram("chromium", "chromium-browser", "google-chrome", "microsoft-edge");
  return process.env.CHROMIUM ?? onPath ?? [macChrome].find(existsSync);
}
