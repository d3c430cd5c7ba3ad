import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "long" ? "test/long/*.test.ts" : "test/**/*.test.ts"],
    exclude: mode === "long" ? [] : ["test/long/**"],
    // The files share each worker's modules, which saves loading and compiling the solvers for every one.
    isolate: false,
    testTimeout: 180_000,
    maxWorkers: 2,
  },
}));
