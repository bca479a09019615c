import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/editor/screen/*.screen.ts"],
    globalSetup: "test/editor/screen/package.ts",
    // Each file has an editor of its own, and one is load enough.
    fileParallelism: false,
    // VS Code moves the focus on timers of its own, which can swallow a key. A real fault fails twice.
    retry: 1,
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 30_000, interval: 100 } },
  },
});
