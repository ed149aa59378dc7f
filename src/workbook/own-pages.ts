import {readFileSync, statSync} from "node:fs";
import {basename, dirname, join, posix, resolve} from "node:path";
import {globSync} from "tinyglobby";
import {type Document, parseDocument} from "yaml";
import {InputError, type Problem} from "../engine/errors.js";
import {safeFileName} from "../engine/tables/file-names.js";
import {shown} from "../engine/problems.js";
import type {Study} from "../engine/study/settings.js";
import {LIBRARIES} from "./libraries.js";

export interface OwnPages {
  /** Each page's source file, by its name in the report. */
  pages: Map<string, string>;
  /** The pages and the files that they name, by their paths in Framework's root. */
  files: Map<string, string>;
}

/** Anything in quotes or brackets that could be a relative path with an extension. */
const POSSIBLE_PATH = /["'`(<]([^"'`()<>\n:]+\.\w+)(?=["'`)>\s])/g;

/** Finds the study's Markdown pages: in the order of the patterns, and by name within one. */
export function findOwnPages(study: Study, builtIn: Map<string, string>): OwnPages {
  const problems: Problem[] = [];
  const sources = new Set<string>();
  for (const pattern of study.pages) {
    const exact = resolve(study.folder, pattern);
    const found = isFile(exact) ? [exact] : globSync(pattern, {cwd: study.folder, absolute: true}).sort();
    const markdown = found.filter((file) => file.endsWith(".md"));
    for (const file of markdown) sources.add(resolve(file));
    if (markdown.length > 0) continue;
    const remedy = "Give the paths of .md files, relative to the study file.";
    problems.push({
      file: shown(study.file),
      place: "key pages",
      cause: `"${pattern}" matches no Markdown page.`,
      remedy
    });
  }

  const taken = new Set(["404", ...[...builtIn.keys()].filter(isPage).map((path) => basename(path, ".md"))]);
  const pages = new Map([...sources].map((source) => [safeFileName(basename(source, ".md"), taken), source]));
  const files = new Map<string, string>();
  for (const [name, source] of pages) {
    files.set(`${name}.md`, source);
    problems.push(...checkFrontMatter(source));
    for (const [path, file] of namedFiles(source)) {
      if ((files.get(path) ?? builtIn.get(path) ?? file) === file) files.set(path, file);
      else problems.push({file: shown(file), cause: `The report has another ${path}.`, remedy: "Rename this file."});
    }
  }
  if (problems.length > 0) throw new InputError(problems);
  return {pages, files};
}

/** A page's title and whether it is a draft, as Framework will read them. */
export function describePage(source: string): {title?: string; draft: boolean} {
  const {matter, body} = readPage(source);
  const {title, draft} = (matter.errors.length === 0 && matter.toJS()) || {};
  const heading = /^# +(.+?)[ #]*$/m.exec(body.replace(/^(```|~~~).*?^\1/gms, ""))?.[1];
  return {
    title: title == null ? heading?.replace(/[*`]|\$\{.*?\}/g, "").trim() || undefined : String(title),
    draft: Boolean(draft)
  };
}

function readPage(source: string): {matter: Document; body: string} {
  const [, yaml = "", body] = /^\uFEFF?(?:---\r?\n(|.*?\n)---)?(.*)$/s.exec(readFileSync(source, "utf8"))!;
  return {matter: parseDocument(yaml, {prettyErrors: false}), body};
}

/** Framework would show it as text, with a warning that names no page. */
function checkFrontMatter(source: string): Problem[] {
  const [error] = readPage(source).matter.errors;
  if (!error) return [];
  const remedy = "Mend it. A title that holds a colon needs quotes.";
  return [{file: shown(source), place: "front matter", cause: `This is not YAML: ${error.message}.`, remedy}];
}

/** Framework builds a page with a syntax error or an unknown import, and leaves the reader to find out. */
export function checkOwnPage(built: Uint8Array | undefined, source: string): Problem[] {
  const html = new TextDecoder().decode(built);
  const file = shown(source);
  const errors = Array.from(html.matchAll(/observablehq--error"[^>]*>(SyntaxError: [^<]*)/g), ([, message]) => ({
    file,
    cause: message.replace(/&(#x\w+|lt|gt|amp|quot);/g, (_, entity) => decodeEntity(entity)),
    remedy: "Mend that block of code. Write \\${ for a plain ${."
  }));
  const script = /<script type="module">.*?<\/script>/s.exec(html)?.[0] ?? "";
  const imports = Array.from(script.matchAll(/\bimport\("((?!\.|https?:)[^"]+)"\)/g), ([, name]) => ({
    file,
    ...unknownLibrary(name)
  }));
  return [...errors, ...imports];
}

/** Framework's complaint as the user's mistake, when one of their pages or modules can be its cause. */
export function explainFailure(log: string, {files}: OwnPages): Problem | undefined {
  const message = /(?:Refused to run|Unexpected error:) .*/.exec(log)?.[0].replace("Unexpected error: ", "");
  const code = [...files.values()].filter(isCode);
  if (code.length === 0 || !message || message.startsWith("loader exited")) return;
  const library = /unable to fetch: .*?\.(?:org|net\/npm|io)\/((?:@[^/]+\/)?[^/@]+)|Cannot find module '([^']+)'/.exec(
    message
  );
  const missing = /not found: \/?(.+)/i.exec(message)?.[1];
  const program = /^Refused to run src.(.+)/.exec(message)?.[1];
  if (program) {
    const remedy = "Save its output as a file, or add it as a loader to a workbook from netcohort new.";
    return {file: shown(files.get(program) ?? program), cause: "No program in a study's folder is run.", remedy};
  }
  const name = library?.[1] ?? library?.[2] ?? missing;
  const culprit = code.find((file) => name && readFileSync(file, "utf8").includes(posix.basename(name)));
  const file = (culprit ? [culprit] : code).map(shown).join(" or ");
  if (library) return {file, ...unknownLibrary(name!)};
  if (!missing) return {file, cause: `The report could not be built: ${message}`, remedy: "Mend the page's code."};
  const remedy = "Name a table in data/results, a component, or a file in or below the page's folder.";
  return {file, cause: `${missing} was not found, or could not be parsed.`, remedy};
}

function unknownLibrary(name: string): Pick<Problem, "cause" | "remedy"> {
  return {
    cause: `The library ${name} is not part of netcohort, which builds without the network.`,
    remedy: `Use ${LIBRARIES.join(", ")}, or save the module beside the page and import it by its path.`
  };
}

/**
 * The files in or below a page's folder that it, or a module of it, seems to name. Guessing too many does no harm:
 * Framework publishes only those that are really used.
 */
function namedFiles(page: string): Map<string, string> {
  const found = new Map([[basename(page), page]]);
  for (const [from, source] of found) {
    if (!isCode(source)) continue;
    for (const [, text] of readFileSync(source, "utf8").matchAll(POSSIBLE_PATH)) {
      const named = posix.join(text.startsWith("/") ? "." : posix.dirname(from), text.replaceAll("%20", " "));
      if (/^\.\.\/|^data\/(results[./]|\w+\.(zip|json)\.ts$)|\.(md|mjs)$/.test(named)) continue;
      const path = [named, named.replace(/\.js$/, ".ts")].find((path) => isFile(join(dirname(page), path)));
      if (path) found.set(path, join(dirname(page), path));
    }
  }
  found.delete(basename(page));
  return found;
}

function decodeEntity(entity: string): string {
  return {lt: "<", gt: ">", amp: "&", quot: '"'}[entity] ?? String.fromCodePoint(parseInt(entity.slice(2), 16));
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

const isPage = (path: string) => path.endsWith(".md");
const isCode = (path: string) => /\.(md|js|ts|css)$/.test(path);
