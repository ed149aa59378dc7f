import type {Level} from "../../engine/tables/schemas/connections.js";
import {html} from "../dom.js";
import {levelNotes, levelSentence, levelTitles, powerSentence} from "./levels.js";
import type {View} from "./view.js";

/** Each level's finding, the primary one first. */
export function levelList({manifest, contrast, findings}: View): HTMLElement {
  const {primary} = manifest.settings;
  const order = new Set([primary, ...(Object.keys(levelTitles) as Level[])]);
  const entry = (level: Level) =>
    html`<div data-level=${level}>
      <dt>${levelTitles[level]} <small>${level === primary ? "primary test" : "further analysis"}</small></dt>
      <dd>
        ${levelSentence(findings[level], contrast)}
        <small>${levelNotes(findings[level])} ${powerSentence(findings[level], contrast)}</small>
      </dd>
    </div>`;
  return html`<dl class="levels card">${Array.from(order, entry)}</dl>`;
}

/** Why a level's section has no figures; empty if it has some. */
export function absenceNote({contrast, findings}: View, level: Level): string {
  const finding = findings[level];
  const isEmpty = finding.scheme === "skipped" || (finding.tested === 0 && level !== "subnetworks");
  return isEmpty ? levelSentence(finding, contrast) : "";
}
