// Compiles the SIMD kernels whenever a bundle or a test imports them, so no step comes before.
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const SOURCE = fileURLToPath(import.meta.resolve("../../src"));
const ENTRY = "assembly/kernels.ts";
const IMPORT = /^virtual:kernels\//;
const FLAGS = [
  ...["-O3", "--noAssert", "--uncheckedBehavior", "always", "--enable", "simd"],
  ...["--runtime", "stub", "--importMemory", "--use", "abort="],
];

/** A file of `assembly` stands in for its namesake in `portable`, which is the TypeScript half. */
function readSources(root) {
  const sources = {};
  for (const folder of ["portable", "assembly"].filter((name) => existsSync(join(root, name)))) {
    for (const file of readdirSync(join(root, folder))) {
      const text = (sources[`${folder}/${file}`] = readFileSync(join(root, folder, file), "utf8"));
      if (`portable/${file}` in sources) sources[`portable/${file}`] = text;
    }
  }
  return sources;
}

/** The compiler takes seconds to load, so its output is kept under a hash of its input. */
async function compile(root) {
  const sources = readSources(root);
  const compiler = readFileSync(new URL(import.meta.resolve("assemblyscript/package.json")));
  const hash = createHash("sha256")
    .update(JSON.stringify([sources, FLAGS]))
    .update(compiler);
  const kept = fileURLToPath(new URL(`../../out/wasm/${hash.digest("hex")}.wasm`, import.meta.url));
  if (existsSync(kept)) return readFileSync(kept);

  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await asc.main([ENTRY, "--outFile", "kernels.wasm", ...FLAGS], {
    readFile: (path) => sources[path] ?? null,
    writeFile: (_, contents) => (binary = Buffer.from(contents)),
  });
  if (error) throw new Error(`${join(root, ENTRY)} does not compile:\n${stderr}`);
  mkdirSync(dirname(kept), { recursive: true });
  writeFileSync(`${kept}.${process.pid}`, binary);
  renameSync(`${kept}.${process.pid}`, kept);
  return binary;
}

async function moduleText(id) {
  const binary = await compile(join(SOURCE, id.replace(IMPORT, "")));
  // A list of numbers would take every process some milliseconds to parse.
  return `export default Buffer.from("${binary.toString("base64")}", "base64");`;
}

export const kernelsForEsbuild = {
  name: "kernels",
  setup(build) {
    build.onResolve({ filter: IMPORT }, ({ path }) => ({ path, namespace: "kernels" }));
    build.onLoad({ filter: IMPORT, namespace: "kernels" }, async ({ path }) => ({
      contents: await moduleText(path),
    }));
  },
};

export const kernelsForVite = {
  name: "kernels",
  resolveId: { filter: { id: IMPORT }, handler: (id) => id },
  load: { filter: { id: IMPORT }, handler: moduleText },
};
