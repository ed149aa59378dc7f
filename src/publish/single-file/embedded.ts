import {fromBase64, gunzip} from "./packing.js";

/** The files that lie compressed in this document, each as a function that unpacks it. */
export function embeddedFiles(): Map<string, () => Response> {
  const scripts = Array.from(document.querySelectorAll<HTMLElement>("script[data-path]"));
  const byPath = new Map(scripts.map((script) => [script.dataset.path!, script]));
  const unpack = ({dataset: {path, same = path, type}}: HTMLElement) =>
    new Response(gunzip(fromBase64(byPath.get(same!)!.textContent!)), {headers: {"content-type": type!}});
  return new Map(scripts.map((script) => [script.dataset.path!, () => unpack(script)]));
}
