import { defineConfig } from "vitest/config";
import usual from "../../vitest.config.js";

// One file at a time, since zig cannot lock its cache under Wine. It takes minutes to fill that.
const own = { include: ["test/platforms/*.suite.ts"], fileParallelism: false, testTimeout: 1_800_000 };
export default defineConfig({ test: { ...usual.test, ...own } });
