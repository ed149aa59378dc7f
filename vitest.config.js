import {availableParallelism, tmpdir} from "node:os";
import {join} from "node:path";
import {defineConfig} from "vitest/config";

export default defineConfig({
  resolve: {alias: [{find: /^npm:/, replacement: ""}]},
  test: {
    include: ["test/**/*.test.{js,ts}"],
    globalSetup: "test/support/run.js",
    // Tests of pages spend part of their time waiting, so one more than the cores keeps these busy.
    maxWorkers: Math.min(4, availableParallelism() + 1),
    testTimeout: 180_000,
    hookTimeout: 300_000,
    // Tests keep out of the user's own cache.
    env: {NETCOHORT_CACHE: join(tmpdir(), "netcohort-test-cache")}
  }
});
