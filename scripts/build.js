import {execFileSync} from "node:child_process";
import {chmodSync, rmSync} from "node:fs";
import {createRequire} from "node:module";
import {build} from "esbuild";
import {compileKernels} from "./kernels.js";
import {compileSite} from "./site.js";

await compileKernels();
rmSync("dist/chunks", {recursive: true, force: true});

// Dependencies are bundled because loading them file by file takes longer than analysing a small cohort.
// The external ones find files of their own at run time.
await build({
  entryPoints: {
    index: "src/index.ts",
    netcohort: "src/cli/main.ts",
    framework: "src/site/framework.ts",
    "results-loader": "src/data/results.zip.ts",
    "simulation-worker": "src/simulation/worker.ts",
    "analysis-worker": "src/analysis/worker.ts"
  },
  external: ["@observablehq/framework", "esbuild", "h5wasm", "tinypool"],
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  minifyWhitespace: true,
  minifySyntax: true,
  banner: {
    js: `import {createRequire as __createRequire} from "node:module";const require=__createRequire(import.meta.url);`
  },
  logLevel: "warning"
});
chmodSync("dist/netcohort.js", 0o755);
await compileSite();

if (process.argv.includes("--types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.types.json"], {stdio: "inherit"});
}
