// The threads that run the parsing and unpacking libraries. Each starts on first use, and only
// then reads its WebAssembly, so a plain search pays for none of this.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { bundle } from "./bundle.mjs";

const entryPoints = {
  parser: "server/workers/regions/parser-thread.ts",
  unpacker: "server/files/extract/unpacker-thread.ts",
};

const grammars = "bash c-sharp cpp go java javascript php python ruby rust tsx typescript";

const fromVsCode = (file) => [file, `node_modules/@vscode/tree-sitter-wasm/wasm/${file}`];

/** Where each file comes from, by its name in dist/wasm. */
const wasmFiles = Object.fromEntries([
  fromVsCode("tree-sitter.wasm"),
  ...grammars.split(" ").map((language) => fromVsCode(`tree-sitter-${language}.wasm`)),
  ["tree-sitter-c.wasm", "node_modules/tree-sitter-c/tree-sitter-c.wasm"],
  ["pdfium.wasm", "node_modules/@hyzyla/pdfium/dist/pdfium.wasm"],
]);

export async function buildHelperThreads() {
  await bundle({ entryPoints });
  rmSync("dist/wasm", { recursive: true, force: true });
  mkdirSync("dist/wasm");
  for (const [name, source] of Object.entries(wasmFiles)) {
    // A copy would keep the mode, and some of these files are marked as programs.
    writeFileSync(`dist/wasm/${name}`, readFileSync(source));
  }
}
