// Compiles the SIMD kernels whenever a bundle or a test imports them, so no step comes before.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

const SOURCE = fileURLToPath(import.meta.resolve("../../src/structures/assembly/kernels.ts"));
const IMPORT = /^virtual:kernels$/;
const FLAGS = ["-O3", "--noAssert", "--runtime", "stub", "--enable", "simd", "--importMemory"];

/** The compiler takes seconds to load, so its output is kept under a hash of its input. */
async function compile() {
  const source = readFileSync(SOURCE, "utf8");
  const compiler = readFileSync(new URL(import.meta.resolve("assemblyscript/package.json")));
  const hash = createHash("sha256").update(source).update(compiler).update(FLAGS.join());
  const kept = fileURLToPath(new URL(`../../out/wasm/${hash.digest("hex")}.wasm`, import.meta.url));
  if (existsSync(kept)) return readFileSync(kept);

  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await asc.main(["kernels.ts", "--outFile", "kernels.wasm", ...FLAGS], {
    readFile: (name) => (name === "kernels.ts" ? source : null),
    writeFile: (_, contents) => (binary = Buffer.from(contents)),
  });
  if (error) throw new Error(`${SOURCE} does not compile:\n${stderr}`);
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
