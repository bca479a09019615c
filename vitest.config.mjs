import { defineConfig } from "vitest/config";
import { kernelsForVite } from "./scripts/build/wasm.mjs";

export default defineConfig({
  plugins: [kernelsForVite],
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
