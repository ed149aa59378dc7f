import {availableParallelism, tmpdir} from "node:os";
import {join} from "node:path";
import {defineConfig} from "vitest/config";

export default defineConfig({
  resolve: {alias: [{find: /^npm:/, replacement: ""}]},
  test: {
    include: ["test/**/*.test.{js,ts}"],
    globalSetup: "test/support/run.js",
    maxWorkers: Math.min(4, availableParallelism()),
    testTimeout: 180_000,
    hookTimeout: 300_000,
    // Tests keep out of the user's own cache.
    env: {NETCOHORT_CACHE: join(tmpdir(), "netcohort-test-cache")}
  }
});
