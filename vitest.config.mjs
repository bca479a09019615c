import { defineConfig } from "vitest/config";
import { kernelsForVite } from "./scripts/build/wasm.mjs";

export default defineConfig({
  plugins: [kernelsForVite],
  test: {
    include: ["test/**/*.test.ts"],
    // The default leaves a core free, which on two cores doubles the time.
    maxWorkers: "100%",
    // Servers and the system's watchers race on a busy machine. `npm test` names a test that fails once.
    retry: process.env.CI ? 1 : 0,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
