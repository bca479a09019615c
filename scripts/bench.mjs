// Runs benchmarks, each in a process of its own: `npm run bench` for all, `npm run bench -- hover` for one.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { bundle } from "./build/bundle.mjs";

const all = readdirSync("bench")
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.slice(0, -".ts".length));
const named = process.argv.slice(2);
const unknown = named.find((name) => !all.includes(name));
if (unknown) {
  console.error(`No benchmark "${unknown}". There are: ${all.join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of named.length > 0 ? named : all) {
  await bundle({ entryPoints: [`bench/${name}.ts`], outdir: "out/bench" });
  execFileSync(process.execPath, ["--expose-gc", `out/bench/${name}.js`], { stdio: "inherit" });
}
