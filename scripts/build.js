import {execFileSync} from "node:child_process";
import {chmodSync, rmSync, writeFileSync} from "node:fs";
import {createRequire} from "node:module";
import {build} from "esbuild";
import {tsImport} from "tsx/esm/api";
import {compileApp} from "./app.js";
import {compileKernels} from "./kernels.js";
import {compileSite} from "./site.js";

await compileKernels();
const {compiledDigestFile, sourceDigest} = await tsImport("../src/host/node/code.ts", import.meta.url);
const digest = sourceDigest();
rmSync("dist/chunks", {recursive: true, force: true});

// Dependencies are bundled because loading them file by file takes longer than analysing a small cohort.
// The external ones find files of their own at run time.
const bundling = {
  external: ["@observablehq/framework", "esbuild", "h5wasm", "tinypool"],
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  minifyWhitespace: true,
  minifySyntax: true,
  logLevel: "warning"
};
// One CommonJS file starts in half the time of modules.
await build({
  ...bundling,
  entryPoints: ["src/host/node/worker.ts"],
  outfile: "dist/analysis-worker.cjs",
  define: {"import.meta.url": "__filename"}
});
const asModule = {
  ...bundling,
  format: "esm",
  banner: {
    js: `import {createRequire as __createRequire} from "node:module";const require=__createRequire(import.meta.url);`
  }
};
await build({
  ...asModule,
  entryPoints: {
    index: "src/index.ts",
    netcohort: "src/cli/main.ts",
    workbook: "src/workbook/index.ts",
    "simulation-worker": "src/cli/simulate/worker.ts"
  },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  splitting: true
});
chmodSync("dist/netcohort.js", 0o755);
await Promise.all([compileSite(), compileApp()]);
writeFileSync(compiledDigestFile, digest);

if (process.argv.includes("--types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.types.json"], {stdio: "inherit"});
}
