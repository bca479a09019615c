import { mkdirSync } from "node:fs";
import { installCodeServer } from "../../../scripts/editor/install.mjs";
import { packVsix } from "../../../scripts/release/vsix.mjs";

/** The screen tests install the packaged extension, as a user would. */
export default function setup(project) {
  installCodeServer();
  mkdirSync("out", { recursive: true });
  project.provide("vsix", packVsix("out"));
}
