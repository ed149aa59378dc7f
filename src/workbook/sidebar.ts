import {readdirSync} from "node:fs";
import {join} from "node:path";
import {say} from "../host/node/messages.js";
import {shown} from "../engine/problems.js";
import type {Study} from "../engine/study/settings.js";
import {describePage, findOwnPages} from "./own-pages.js";
import {ROOT, type Settings} from "./settings.js";

export interface PageLink {
  name: string;
  path: string;
}

/** The pages of the root that the config does not list, by their titles. Drafts are left out, as Framework leaves them out. */
export function addedPages(listed: PageLink[], {staged}: Settings, study?: Study): PageLink[] {
  const present = readdirSync(ROOT).flatMap((file) => /^([^[\]]+)\.md$/.exec(file)?.[1] ?? []);
  const names =
    staged?.ownPages ?? present.filter((name) => name !== "404" && !listed.some(({path}) => path === `/${name}`));
  if (study && !staged) noteAbsentPages(study, listed, present);
  return names.flatMap((page) => {
    const {title = page, draft} = describePage(join(ROOT, `${page}.md`));
    return draft ? [] : {name: title, path: `/${page}`};
  });
}

/** Framework builds only what lies in its root. */
function noteAbsentPages(study: Study, listed: PageLink[], present: string[]): void {
  const taken = new Map(listed.map(({path}) => [`${path.slice(1)}.md`, ""]));
  const absent = [...findOwnPages(study, taken).pages].filter(([name]) => !present.includes(name));
  for (const [, file] of absent)
    say(`Note: The study's page ${shown(file)} is not in this workbook. Copy it to ${ROOT} to add it.`);
}
