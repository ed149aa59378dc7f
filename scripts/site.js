import {createHash} from "node:crypto";
import {cpSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync} from "node:fs";
import {dirname, join, posix} from "node:path";
import {build} from "esbuild";
import {globSync} from "tinyglobby";

const LIBRARIES = JSON.parse(readFileSync("src/workbook/libraries.json", "utf8"));

/** Framework's client names these, and would ask the network for their versions. An empty folder answers instead. */
const ABSENT = [
  "@observablehq/sample-datasets",
  "arquero",
  "echarts",
  "leaflet",
  "lodash",
  "mapbox-gl",
  "parquet-wasm",
  "react",
  "react-dom",
  "topojson-client"
];

/** The libraries whose versions a report records. */
const STACK = ["@observablehq/framework", "@observablehq/plot", "apache-arrow", "d3", "katex", "ml-matrix"];

const BROWSER = {format: "esm", target: "es2022", charset: "utf8", logLevel: "warning"};

/** Does once, for the package, what Framework would otherwise do for every report. */
export async function compileSite() {
  await Promise.all([compileRoot("dist/site/root"), bundleLibraries("dist/site/libraries"), bundleShell("dist/site")]);
  const versions = STACK.map((name) => [name, packageOf(name).version]);
  writeFileSync("dist/site/versions.json", JSON.stringify(Object.fromEntries(versions)));
}

/** Framework's root: the pages, the stylesheet, and as JavaScript every module that a page may import. */
async function compileRoot(root) {
  rmSync(root, {recursive: true, force: true});
  const ignore = [
    "src/{cli,data,host,library,publish,workbook}/**",
    "src/engine/{analysis,formats,study}/**",
    "**/assembly/**",
    "**/*.d.ts"
  ];
  await build({...BROWSER, entryPoints: globSync("src/**/*.ts", {ignore}), outdir: root, outbase: "src"});
  for (const file of globSync(["*.md", "**/*.css"], {cwd: "src"})) cpSync(join("src", file), join(root, file));
}

/** Framework's cache of npm modules, filled from node_modules. Libraries import one another, so each is there once. */
async function bundleLibraries(cache) {
  const folders = new Map(LIBRARIES.map((name) => [name, `${name}@${packageOf(name).version}`]));
  const stamp = sha256(
    ["package-lock.json", "scripts/framework.js", "scripts/site.js"].map((file) => readFileSync(file)).join()
  );
  if (existsSync(`${cache}.stamp`) && readFileSync(`${cache}.stamp`, "utf8") === stamp) return;
  rmSync(cache, {recursive: true, force: true});
  await Promise.all(LIBRARIES.map((name) => bundleLibrary(name, folders, cache)));
  copyKatexStyle(join(cache, folders.get("katex"), "dist"));
  for (const name of ABSENT) write(join(cache, `${name}@0.0.0`, "absent"), "");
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
  const packages = new Set(
    Object.keys(metafile.inputs).map((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)[0])
  );
  const code = `${credit([...packages].sort())}\n${outputFiles[0].text}`;
  write(join(cache, folders.get(name), "code.js"), code);

  // Framework parses each library three times, only to find its imports. It gets just those, and a hash to name it by.
  const imports = new Set(Object.values(metafile.outputs)[0].imports.map(({path}) => `import "${path}";\n`));
  write(join(cache, folders.get(name), "_esm.js"), `${[...imports].join("")}/* ${sha256(code)} */\n`);
}

/** A report passes these libraries on, so it says whose they are. */
function credit(folders) {
  const lines = folders.map((folder) => {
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
