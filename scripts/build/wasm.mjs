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

const STRUCTURES = fileURLToPath(import.meta.resolve("../../src/structures"));
const ENTRY = "assembly/kernels.ts";
const IMPORT = /^virtual:kernels$/;
const FLAGS = [
  ...["-O3", "--noAssert", "--uncheckedBehavior", "always", "--enable", "simd"],
  ...["--runtime", "stub", "--importMemory", "--use", "abort="],
];

function readSources() {
  const paths = ["assembly", "portable"].flatMap((folder) =>
    readdirSync(join(STRUCTURES, folder)).map((file) => `${folder}/${file}`),
  );
  const sources = Object.fromEntries(
    paths.map((path) => [path, readFileSync(join(STRUCTURES, path), "utf8")]),
  );
  return { ...sources, "portable/integers.ts": sources["assembly/integers.ts"] };
}

/** The compiler takes seconds to load, so its output is kept under a hash of its input. */
async function compile() {
  const sources = readSources();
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
  if (error) throw new Error(`${join(STRUCTURES, ENTRY)} does not compile:\n${stderr}`);
  mkdirSync(dirname(kept), { recursive: true });
  writeFileSync(`${kept}.${process.pid}`, binary);
  renameSync(`${kept}.${process.pid}`, kept);
  return binary;
}

const moduleText = async () => `export default Uint8Array.of(${(await compile()).join()});`;

export const kernelsForEsbuild = {
  name: "kernels",
  setup(build) {
    build.onResolve({ filter: IMPORT }, ({ path }) => ({ path, namespace: "kernels" }));
    build.onLoad({ filter: IMPORT, namespace: "kernels" }, async () => ({
      contents: await moduleText(),
    }));
  },
};

export const kernelsForVite = {
  name: "kernels",
  resolveId: { filter: { id: IMPORT }, handler: (id) => id },
  load: { filter: { id: IMPORT }, handler: moduleText },
};
