/** The library has types for its CommonJS build, but does not export them. */
declare module "@hyzyla/pdfium/dist/index.cjs" {
  export { PDFiumModule } from "@hyzyla/pdfium";
}
