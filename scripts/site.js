import {createHash} from "node:crypto";
import {existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync} from "node:fs";
import {dirname, join, posix} from "node:path";
import {build} from "esbuild";

const LIBRARIES = JSON.parse(readFileSync("src/workbook/libraries.json", "utf8"));

/**
 * Framework's client names these, and would ask the network for their versions. An empty folder answers instead, and
 * Framework fetches that version if a page ever imports one.
 */
const UNUSED = [
  "@observablehq/sample-datasets@1.0.1",
  "arquero@8.0.3",
  "echarts@6.1.0",
  "leaflet@1.9.4",
  "lodash@4.18.1",
  "mapbox-gl@3.35.1",
  "parquet-wasm@0.8.0",
  "react@19.3.1",
  "react-dom@19.3.1",
  "topojson-client@3.1.0"
];

/** The libraries whose versions a report records. */
const STACK = ["@observablehq/framework", "@observablehq/plot", "apache-arrow", "d3", "katex", "ml-matrix"];

export const BROWSER = {format: "esm", target: "es2022", charset: "utf8", logLevel: "warning"};

/** What a report needs besides its pages: the libraries that Framework would fetch, and the single file's shell. */
export async function compileSite() {
  await Promise.all([bundleLibraries("dist/site/libraries"), bundleShell("dist/site")]);
  const versions = STACK.map((name) => [name, packageOf(name).version]);
  writeFileSync("dist/site/versions.json", JSON.stringify(Object.fromEntries(versions)));
}

/** Framework's cache of npm modules, filled from node_modules. Libraries import one another, so each is there once. */
async function bundleLibraries(cache) {
  const folders = new Map(LIBRARIES.map((name) => [name, `${name}@${packageOf(name).version}`]));
  const stamp = sha256(
    ["package-lock.json", "src/workbook/libraries.json", "scripts/site.js"].map((file) => readFileSync(file)).join()
  );
  if (existsSync(`${cache}.stamp`) && readFileSync(`${cache}.stamp`, "utf8") === stamp) return;
  rmSync(cache, {recursive: true, force: true});
  await Promise.all(LIBRARIES.map((name) => bundleLibrary(name, folders, cache)));
  copyKatexStyle(join(cache, folders.get("katex"), "dist"));
  for (const library of UNUSED) write(join(cache, library, "unused"), "");
  writeFileSync(`${cache}.stamp`, stamp);
}

async function bundleLibrary(name, folders, cache) {
  const shareLibraries = ({onResolve}) =>
    onResolve({filter: /^[^.]/}, ({path}) => {
      if (path === name || !folders.has(path)) return;
      return {path: posix.relative(folders.get(name), `${folders.get(path)}/_esm.js`), external: true};
    });
  const {outputFiles, metafile} = await build({
    ...BROWSER,
    entryPoints: [name],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    legalComments: "none",
    plugins: [{name: "share-libraries", setup: shareLibraries}]
  });
  const code = `${creditsOf(metafile)}\n${outputFiles[0].text}`;
  write(join(cache, folders.get(name), "_esm.js"), code);
}

/** A report passes these libraries on, so it says whose they are. */
export function creditsOf({inputs}) {
  const folders = Object.keys(inputs).flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0].replace(/^\(disabled\):/, "") ?? []
  );
  const lines = [...new Set(folders)].sort().map((folder) => {
    const {name, version, license} = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    const copyright = file && /^\s*(Copyright .*\d{4}.*)$/m.exec(readFileSync(join(folder, file), "utf8"))?.[1];
    return [`${name} ${version}`, license, copyright].filter(Boolean).join(", ");
  });
  return `/*! ${lines.join("\n")} */`;
}

/** Every browser that runs the pages reads woff2. Framework wants the other formats to exist, so they are left empty. */
function copyKatexStyle(target) {
  const source = "node_modules/katex/dist";
  const style = readFileSync(join(source, "katex.min.css"), "utf8");
  write(join(target, "katex.min.css"), style.replace(/,url\([^)]+\.(woff|ttf)\) format\("\w+"\)/g, ""));
  for (const font of readdirSync(join(source, "fonts"))) {
    write(join(target, "fonts", font), font.endsWith(".woff2") ? readFileSync(join(source, "fonts", font)) : "");
  }
}

async function bundleShell(outdir) {
  await build({...BROWSER, entryPoints: ["src/publish/single-file/shell.ts"], outdir, bundle: true, minify: true});
}

function packageOf(name) {
  return JSON.parse(readFileSync(join("node_modules", name, "package.json"), "utf8"));
}

function write(path, contents) {
  mkdirSync(dirname(path), {recursive: true});
  writeFileSync(path, contents);
}

function sha256(text) {
  return createHash("sha256").update(text).digest("hex");
}
