import {createHash} from "node:crypto";
import {existsSync, readFileSync, readdirSync, writeFileSync} from "node:fs";
import {dirname, join} from "node:path";
import {globSync} from "tinyglobby";

const FLAGS = ["-O3", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];

/**
 * Compiles each `assembly/index.ts` to a `kernels.generated.ts` beside its folder.
 * The bytes travel as text so that one import serves Node, worker threads and pages.
 */
export async function compileKernels() {
  for (const entry of globSync("src/**/assembly/index.ts")) {
    const folder = dirname(entry);
    const target = join(folder, "..", "kernels.generated.ts");
    const hash = createHash("sha256").update(FLAGS.join());
    for (const name of readdirSync(folder)) hash.update(readFileSync(join(folder, name)));
    const header = `// Compiled from ./assembly (${hash.digest("hex").slice(0, 16)}). Do not edit.\n`;
    if (existsSync(target) && readFileSync(target, "utf8").startsWith(header)) continue;
    writeFileSync(target, `${header}export const base64: string = "${await compile(entry)}";\n`);
  }
}

async function compile(entry) {
  const {main} = await import("assemblyscript/asc");
  let binary;
  const {error, stderr} = await main([entry, "-o", "kernels.wasm", ...FLAGS], {
    writeFile: (_name, contents) => void (binary = contents)
  });
  if (error) throw new Error(`${entry}\n${stderr}`);
  return Buffer.from(binary).toString("base64");
}
