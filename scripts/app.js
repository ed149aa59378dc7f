import {build} from "esbuild";
import {BROWSER, creditsOf} from "./site.js";
import {mkdirSync, writeFileSync} from "node:fs";

/** The two scripts of the browser app. The worker is a classic script, which every browser starts from a blob. */
export async function compileApp() {
  mkdirSync("dist/app", {recursive: true});
  const compile = async (name, format) => {
    const {outputFiles, metafile} = await build({
      ...BROWSER,
      entryPoints: [`src/app/${name}.ts`],
      format,
      alias: {"npm:d3": "d3", "npm:htl": "htl"},
      tsconfigRaw: {},
      bundle: true,
      minify: true,
      legalComments: "none",
      metafile: true,
      write: false
    });
    writeFileSync(`dist/app/${name}.js`, `${creditsOf(metafile)}\n${outputFiles[0].text}`);
  };
  await Promise.all([compile("main", "esm"), compile("worker", "iife")]);
}
