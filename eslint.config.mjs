import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** Each tree's folders, top layer first. A folder may import only from the rows below its own. */
const layers = {
  src: [
    ["protocol"],
    ["map"],
    ["documents", "index"],
    ["search"],
    ["intervals"],
    ["query"],
    ["regions", "extract"],
    ["text"],
    ["oracle"],
    ["model"],
    ["base"],
  ],
  server: [["cli", "lsp", "mcp"], ["service"], ["indexing"], ["workers"], ["files"]],
  client: [
    ["home", "picker", "results", "documents", "hover", "map", "agent"],
    ["editor"],
    ["format"],
    ["state"],
    ["connection"],
  ],
};

const refuse = (regex, message) => ({ regex, message });
const noEditor = refuse("^vscode$|/client/", "Only the client knows VS Code.");

/** What no file of a tree may import. */
const outside = {
  src: [refuse("^vscode|^node:fs|/(client|server)/", "src knows no editor, server or disk.")],
  server: [noEditor],
  client: [
    refuse(
      "/server/|/src/(?!protocol/|model/|base/|query/quote$)",
      "The client knows the protocol, and not how anything is searched.",
    ),
  ],
};

const noProtocol = refuse(
  "^(vscode-languageserver|commander|@modelcontextprotocol)",
  "Only a front knows how it is spoken to.",
);

/** What one folder may not import besides. */
const blindSpots = {
  "src/intervals": [refuse("/text/", "Intervals know no text.")],
  ...Object.fromEntries(
    layers.server
      .slice(1)
      .flat()
      .map((folder) => [`server/${folder}`, [noProtocol]]),
  ),
};

const forbid = (files, patterns) => ({
  files: [files],
  rules: { "no-restricted-imports": ["error", { patterns }] },
});

const layerRules = Object.entries(layers).flatMap(([tree, rows]) => [
  forbid(`${tree}/**`, outside[tree]),
  ...rows.flatMap((row, depth) =>
    row.map((folder) => {
      const notBelow = rows.slice(0, depth + 1).flat();
      const others = notBelow.filter((other) => other !== folder);
      return forbid(`${tree}/${folder}/**`, [
        ...outside[tree],
        ...(blindSpots[`${tree}/${folder}`] ?? []),
        refuse(`^(\\.\\./)+(${others.join("|")})/`, "Imports point down the layers only."),
      ]);
    }),
  ),
]);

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
      "@typescript-eslint/switch-exhaustiveness-check": "error",
      "@typescript-eslint/naming-convention": [
        "error",
        { selector: "variable", format: ["camelCase", "PascalCase"] },
      ],
    },
  },
  // Counted loops over typed arrays are several times faster than their iterators.
  { rules: { "@typescript-eslint/prefer-for-of": "off" } },
  // AssemblyScript has 64-bit integers, so its literals lose nothing.
  { files: ["**/assembly/**"], rules: { "no-loss-of-precision": "off" } },
  layerRules,
);
