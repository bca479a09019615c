import { rmSync } from "node:fs";
import ts from "typescript";
import { bundle } from "./bundle.mjs";

const ENTRY = "src/index.ts";
const TYPES = "dist/types";

export async function buildLibrary() {
  await bundle({ entryPoints: [ENTRY] });
  writeDeclarations();
}

/** Checking the types is left to `npm run typecheck`. */
function writeDeclarations() {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ".");
  const program = ts.createProgram([ENTRY], {
    ...options,
    noEmit: false,
    noCheck: true,
    lib: ["lib.es2024.d.ts"],
    types: [],
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: "src",
    outDir: TYPES,
  });
  rmSync(TYPES, { recursive: true, force: true });
  const { diagnostics } = program.emit();
  if (diagnostics.length > 0) {
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  }
}
