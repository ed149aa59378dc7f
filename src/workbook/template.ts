import {tmpdir} from "node:os";
import {join} from "node:path";
import {stringify} from "yaml";
import {withScratch} from "../host/node/output/scratch.js";
import type {Bundle} from "../publish/single-file/format.js";
import {STAND_IN_TITLE} from "../publish/template.js";
import {readSite} from "./build.js";
import {observable} from "./observable.js";
import {builtInSources, isLoader, writeFile} from "./project.js";
import {bundleSite} from "./single-file.js";
import {Stage} from "./stage.js";
import {readFileSync} from "node:fs";

/** Every built-in page, as Framework builds it when an empty file stands in for each loader's output. */
export function buildTemplate(): Promise<Bundle> {
  return withScratch(tmpdir(), "netcohort-site-", async (folder) => {
    // This study has a use for every page. Nothing but its study file is read.
    const study = {title: STAND_IN_TITLE, synthetic: true, networks: "none", participants: "none", group: "none"};
    writeFile(join(folder, "study.yaml"), stringify(study));
    const stage = new Stage(folder, folder, {identify: false, cache: false});
    const sources = new Map([...builtInSources()].filter(([path]) => !isLoader(path)));
    stage.mirror(sources);
    for (const source of sources.values()) {
      for (const [, path] of readFileSync(source, "utf8").matchAll(/FileAttachment\("[./]*(data\/[^"]+)"\)/g)) {
        writeFile(join(folder, "src", path), "");
      }
    }
    const {succeeded, log} = await observable(folder, ["build"], stage.env).ended;
    if (!succeeded) throw new Error(`Observable Framework failed:\n${log}`);
    return bundleSite(readSite(folder));
  });
}
