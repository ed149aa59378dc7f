import {readFileSync} from "node:fs";
import {basename, join} from "node:path";
import {relative} from "pathe";
import {create as createTar} from "tar";
import {globSync} from "tinyglobby";
import type {Study} from "../engine/study/settings.js";
import {packageRoot} from "../host/node/package.js";
import {omittedPages} from "../publish/frame.js";
import {KEY_FILE} from "./loading.js";
import {findOwnPages} from "./own-pages.js";
import {CONFIG, builtInSources, portable, writeFile} from "./project.js";
import {EXAMPLE, ROOT} from "./settings.js";

const OUTPUT = "dist";

/** Fills `draft` with a Framework project that is to stand at `home`, for this study or else for the example. */
export async function writeWorkbook(draft: string, home: string, study?: Study): Promise<void> {
  const write = (path: string, contents: string | Uint8Array) => writeFile(join(draft, path), contents);
  const sources = builtInSources();
  const own = study ? findOwnPages(study, sources).files : examplePages();
  for (const page of omittedPages(study?.omit ?? [], true)) sources.delete(`${page}.md`);
  for (const [path, source] of [...sources, ...own]) write(join(ROOT, path), portable(path, source));

  const {name, version, files, dependencies} = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8"));
  const archive = `${name}-${version}.tgz`;
  const manifest = {
    private: true,
    type: "module",
    scripts: {
      dev: "observable preview",
      build: "observable build",
      clean: `node -e "fs.rmSync('${ROOT}/.observablehq/cache', {recursive: true, force: true})"`
    },
    netcohort: {study: study ? relative(home, study.file) : EXAMPLE, identify: false},
    dependencies: {"@observablehq/framework": dependencies["@observablehq/framework"], netcohort: `file:${archive}`},
    engines: {node: ">=20"},
    allowScripts: {esbuild: true}
  };
  write("package.json", `${JSON.stringify(manifest, null, 2)}\n`);
  write("observablehq.config.ts", readFileSync(CONFIG, "utf8").replace(`output: "site"`, `output: "${OUTPUT}"`));
  write("README.md", readFileSync(join(packageRoot, "data", "workbook-readme.md")));
  write(
    ".gitignore",
    ["node_modules/", ".observablehq/", `/${OUTPUT}/`, `/${EXAMPLE}/`, `/${KEY_FILE}`, ""].join("\n")
  );
  await pack(files, join(draft, archive));
}

function examplePages(): Map<string, string> {
  const pages = globSync("data/pages/*.md", {cwd: packageRoot, absolute: true});
  return new Map(pages.map((path) => [basename(path), path]));
}

/** netcohort is in no registry. With its own copy, a workbook can be moved, and keeps the version that its pages are for. */
function pack(entries: string[], file: string): Promise<void> {
  const patterns = [...entries.filter((entry) => !entry.startsWith("!")), "package.json", "README.md", "LICENSE"];
  const paths = globSync(patterns, {cwd: packageRoot, dot: true, ignore: ["**/.observablehq/**"]}).sort();
  return createTar({file, cwd: packageRoot, prefix: "package", gzip: true, portable: true, mtime: new Date(0)}, paths);
}
