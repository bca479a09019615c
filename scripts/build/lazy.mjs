// Some modules take longer to load than a small search does, and most searches never use them.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const costly = /^(node:crypto|node:child_process|@eslint-community\/regexpp)$/;

/** Puts a stand-in in place of each, which loads it when one of its exports is first used. */
export const loadOnUse = {
  name: "load-on-use",
  setup(build) {
    build.onResolve({ filter: costly }, ({ path, namespace }) =>
      namespace === "lazy" ? undefined : { path, namespace: "lazy" },
    );
    build.onLoad({ filter: costly, namespace: "lazy" }, ({ path }) => ({
      contents: `for (const key of ${JSON.stringify(Object.keys(require(path)))})
        Object.defineProperty(exports, key, { enumerable: true, get: () => require("${path}")[key] });`,
      resolveDir: process.cwd(),
    }));
  },
};
