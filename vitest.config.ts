import { defineConfig } from "vitest/config";

// The files share each worker's modules, which saves loading and compiling the solvers for every one.
export default defineConfig({
  test: { isolate: false, include: ["test/**/*.test.ts"], testTimeout: 120_000, maxWorkers: 2 },
});
