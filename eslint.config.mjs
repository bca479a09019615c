import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** The folders of `src/`, top layer first. Each may import only from those after it. */
const libraryLayers = [
  "documents",
  "words",
  "map",
  "query",
  "snippets",
  "oracle",
  "structures",
  "text",
];

const forbid = (files, ...patterns) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns }] },
});
const upward = (...group) => ({ group, message: "Imports point down the layers only." });
const folders = (...names) => names.map((name) => `**/${name}/*`);
const outsideLibrary = upward("vscode*", "node:fs*", ...folders("client", "server"));

export default defineConfig(
  { ignores: ["dist", "out"] },
  js.configs.recommended,
  tseslint.configs.strict,
  tseslint.configs.stylistic,
  { rules: { "no-undef": "off" } },
  {
    files: ["{src,server,client}/**/*.ts"],
    ignores: ["**/assembly/**"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
    },
  },
  // Counted loops over typed arrays are several times faster than their iterators.
  { rules: { "@typescript-eslint/prefer-for-of": "off" } },
  forbid(["client/**"], {
    regex: "/server/|/src/(?!protocol)",
    message: "The client knows the protocol, and not how anything is searched.",
  }),
  forbid(["server/**"], upward("vscode", ...folders("client"))),
  forbid(
    ["server/workspace/**"],
    upward("vscode", "vscode-languageserver*", ...folders("client", "lsp", "cli")),
  ),
  forbid(["src/**"], outsideLibrary),
  libraryLayers
    .slice(1)
    .map((layer, above) =>
      forbid(
        [`src/${layer}/**`],
        outsideLibrary,
        upward(...folders(...libraryLayers.slice(0, above + 1))),
      ),
    ),
);
