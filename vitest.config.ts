import { defineConfig } from "vitest/config";
import SlowestFirst from "./test/support/slowest-first.js";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    reporters: ["default", "./test/support/totals-reporter.ts"],
    globalSetup: "test/support/global-setup.ts",
    sequence: { sequencer: SlowestFirst },
    // Most tests wait for a compiler.
    testTimeout: 900_000,
    hookTimeout: 900_000,
    minWorkers: 2,
    maxWorkers: 2,
  },
});
