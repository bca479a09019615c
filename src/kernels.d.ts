/** `<folder>/assembly/kernels.ts` as WebAssembly. `scripts/build/wasm.mjs` compiles it on import. */
declare module "virtual:kernels/*" {
  const binary: Uint8Array<ArrayBuffer>;
  export default binary;
}
