import {readdirSync, readFileSync} from "node:fs";
import {join} from "node:path";
import {packageRoot} from "../src/host/node/package.js";
import {type ExampleFile, exampleData, exampleReadme} from "./example.js";

/** Every file of the example: its data, and the study file and pages that lie in this folder. */
export function exampleFiles(): ExampleFile[] {
  const read = (path: string) => readFileSync(join(packageRoot, "data", path), "utf8");
  const pages = readdirSync(join(packageRoot, "data", "pages"))
    .sort()
    .map((name) => `pages/${name}`);
  const pagesKey = `\n# Markdown pages of your own, which join the report.\npages: [${pages.join(", ")}]\n`;
  return [
    ["study.yaml", () => read("study.yaml") + pagesKey],
    ["README.md", exampleReadme],
    ...pages.map((path): ExampleFile => [path, () => read(path)]),
    ...exampleData()
  ];
}
