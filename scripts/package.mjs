// Writes the VSIX in the root.
import { statSync } from "node:fs";
import { basename } from "node:path";
import { packVsix } from "./release/vsix.mjs";
import { installAndBuild } from "./setup/dependencies.mjs";

installAndBuild();
const vsix = packVsix(".");
console.log(`${basename(vsix)}  ${(statSync(vsix).size / 1e6).toFixed(1)} MB`);
