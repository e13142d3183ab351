import { defineConfig } from "vitest/config";
import { viteSchemas } from "./scripts/schemas.js";

export default defineConfig({
  plugins: [viteSchemas],
  test: {
    include: ["test/**/*.test.js"],
    globalSetup: "test/support/bundle-once.js",
    setupFiles: "test/support/clean-up.js",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
