import {readFileSync} from "node:fs";
import {join} from "node:path";
import {diskFiles} from "./files.js";
import {packageRoot} from "./package.js";

/** Compiling leaves `sourceDigest()` here. */
export const compiledDigestFile: string = join(packageRoot, "dist", "engine.sha256");

export const workerFile: string = join(packageRoot, "dist", "analysis-worker.cjs");

/** A digest of the engine's source, and of the packages that it is to run with. */
export function sourceDigest(): string {
  const patterns = ["src/engine/**/*.ts", "src/host/{,node/}*.ts", "package{,-lock}.json"];
  const names = patterns.flatMap((pattern) => diskFiles.glob(packageRoot, pattern, {ignore: ["**/*.generated.ts"]}));
  return diskFiles.digest(...names.sort().flatMap((name) => [`\0${name}\0`, readFileSync(join(packageRoot, name))]));
}

/**
 * A digest of the code that is running, and whether the compiled worker is of that code too. It may not be when the
 * engine runs from its source, as it does under a checkout's data loaders.
 */
export function runningCode(): {code: string; compiled: boolean} {
  const compiled = diskFiles.stat(compiledDigestFile) && readFileSync(compiledDigestFile, "utf8");
  const own = compiled && !/\.ts(\?|$)/.test(import.meta.url) ? compiled : sourceDigest();
  // The kernels are always the compiled ones, and V8 has a say in the last digits of functions such as Math.log.
  return {code: `${own} ${compiled} ${process.versions.v8} ${process.arch}`, compiled: own === compiled};
}
