// Writes VSIX files in the root: this platform's, those of the platforms named, or `all`.
import { statSync } from "node:fs";
import { basename } from "node:path";
import { ownTarget, packageExtension, targets } from "./release/vsix.mjs";
import { installAndBuild } from "./setup/dependencies.mjs";
import { fail } from "./setup/programs.mjs";

const known = Object.keys(targets);
const named = process.argv.slice(2).flatMap((name) => (name === "all" ? known : name));
const chosen = named.length > 0 ? named : [ownTarget];
const unknown = chosen.find((target) => !known.includes(target));
if (unknown) fail(`No platform "${unknown}". There are: ${known.join(", ")}, and "all".`);

installAndBuild();
for (const target of chosen) {
  const vsix = packageExtension(target, ".");
  console.log(`${basename(vsix)}  ${(statSync(vsix).size / 1e6).toFixed(1)} MB`);
}
