import {readFileSync} from "node:fs";
import {join, posix} from "node:path";
import {type Plugin, build} from "esbuild";
import {packageRoot} from "../host/node/package.js";
import {mediaType} from "../publish/media.js";
import {bytesOf, isPage, textOf} from "../publish/html.js";
import type {Site} from "../publish/report-files.js";
import {type Bundle, packFiles} from "../publish/single-file/format.js";

/** The script in which Framework defines a page's cells, and the modules that a page's own markup loads. */
const PAGE_SCRIPT = /<script type="module">(.*?)<\/script>|<script [^>]*\bsrc="(\.\/_import\/[^"]+)"[^>]*><\/script>/gs;

/** How Framework writes `import.meta.resolve("./worker.js")`, in a module and in a page. */
const ADDRESS = /import\.meta\.resolve\("(\.[^"]+)"\)|new URL\("(\.[^"]+)", location\)\.href/g;

/** How it writes the address of an attached file. */
const ATTACHMENT = /"path":"(\.[^"]*_file\/[^"]+)"/g;

/** The whole site as one document. */
export async function toSingleFile(site: Site, title: string): Promise<string> {
  return packFiles(await bundleSite(site), title);
}

/**
 * A page opened from disk cannot load modules, so they all become one script, in which
 * each is evaluated only when it is imported. Tables stay apart, to be unpacked only by the pages that use them.
 */
export async function bundleSite(site: Site): Promise<Bundle> {
  const files: Site = new Map();
  const modules = new Map(site);
  const pages: string[] = [];
  for (const [path, bytes] of site) {
    if (isPage(path)) {
      const scripts: string[] = [];
      const html = textOf(bytes)
        .replace(/<link rel="(modulepreload|preload)"[^>]*>\n/g, "")
        .replace(PAGE_SCRIPT, (_, code, source) => (scripts.push(code ?? `import "${source}";`), ""));
      files.set(path, bytesOf(html));
      modules.set(`${path}.js`, bytesOf(scripts.join("\n")));
      pages.push(`${JSON.stringify(path.slice(0, -5))}: () => import(${JSON.stringify(`./${path}.js`)})`);
    } else if (path.startsWith("_file/") || path === "manifest.json") files.set(path, bytes);
    else if (path.endsWith(".css")) files.set(path, bytesOf(embedFonts(path, site)));
  }
  modules.set("report.js", bytesOf(`({${pages.join()}})[document.documentElement.dataset.page]();`));
  files.set("report.js", bytesOf(await bundle("report.js", modules)));
  return {files, shell: readFileSync(join(packageRoot, "dist", "site", "shell.js"), "utf8")};
}

async function bundle(entry: string, site: Site): Promise<string> {
  const fromSite: Plugin["setup"] = ({onResolve, onLoad}) => {
    onResolve({filter: /./}, ({path, importer, kind}) => {
      const resolved = kind === "entry-point" ? path : beside(importer, path);
      // Framework's client names libraries that no page uses, and that the site does not hold.
      return site.has(resolved) ? {path: resolved, namespace: "site"} : {path, external: true};
    });
    onLoad({filter: /./}, async ({path}) => ({contents: await relocate(path, site)}));
  };
  const {outputFiles} = await build({
    entryPoints: [entry],
    plugins: [{name: "site", setup: fromSite}],
    bundle: true,
    format: "esm",
    minifyWhitespace: true,
    write: false,
    logLevel: "silent"
  });
  return outputFiles[0].text;
}

/** A module's code, changed so that it needs no address of its own. */
async function relocate(path: string, site: Site): Promise<string> {
  const code = textOf(site.get(path));
  const embedded = new Map<string, string>();
  for (const [call, inModule, inPage] of code.matchAll(ADDRESS)) {
    const target = beside(path, inModule ?? inPage);
    if (!site.has(target)) continue;
    const bytes = target.endsWith(".js") ? bytesOf(await bundle(target, site)) : site.get(target)!;
    embedded.set(call, JSON.stringify(dataUrl(target, bytes)));
  }
  return code
    .replace(ADDRESS, (call) => embedded.get(call) ?? call)
    .replace(ATTACHMENT, (whole, address) => {
      // The shell answers fetch, which is how tables are read. A picture needs an address that works anywhere.
      const target = beside(path, address);
      return mediaType(target).startsWith("image/") ? `"path":"${dataUrl(target, site.get(target)!)}"` : whole;
    })
    .replaceAll("import.meta.url", () => `new URL(${JSON.stringify(`./${path}`)}, location).href`);
}

function embedFonts(path: string, site: Site): string {
  return textOf(site.get(path)).replace(/url\(([^)]+)\)/g, (whole, address) => {
    const font = beside(path, address);
    return site.has(font) ? `url(${dataUrl(font, site.get(font)!)})` : whole;
  });
}

const beside = (from: string, address: string) => posix.join(posix.dirname(from), address);

const dataUrl = (path: string, bytes: Uint8Array) =>
  `data:${mediaType(path)};base64,${Buffer.from(bytes).toString("base64")}`;
