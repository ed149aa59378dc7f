import type {Notice} from "../../engine/notice.js";
import type {Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {html} from "../dom.js";
import {formatCount, formatList, plural} from "../format.js";
import {callout} from "../prose.js";
import {columnLabel, populationPhrase} from "../study.js";

/** The keys of the study file whose caveats are about who was studied. */
const KEYS = ["covariates", "site", "moderator", "predictor", "pair", "family", "missing"];

export function headcountSentence({people, scans, families, sites, groups}: Manifest): string {
  const from = [families && plural(families, "family", "families"), sites && plural(sites, "site")].filter(Boolean);
  const who = `${plural(people, "person", "people")}${from.length ? ` from ${from.join(" and ")}` : ""}`;
  const sizes = groups.map(({name, people}) => `${formatCount(people)} in ${populationPhrase(name)}`);
  return `The analysis has ${people < scans ? `${plural(scans, "scan")} of ` : ""}${who}${sizes.length > 1 ? `: ${formatList(sizes)}` : ""}.`;
}

/** What was looked at, or why nothing was. It never says that groups are alike, which no test can show. */
export function checkedSentence(balance: readonly Row<"balance">[], {settings, contrasts}: Manifest): string {
  if (settings.omit.includes("balance")) return "This report leaves out the summaries of its participants.";
  if (!balance.length) {
    const nothing = "The study gives nothing that looks like age, sex, site or head motion";
    return contrasts.length ? `${nothing}, so whether these could explain a finding is unknown.` : `${nothing}.`;
  }
  if (!contrasts.length) return "";
  const columns = formatList([...new Set(balance.map(({column}) => columnLabel(column)))]);
  return `Whatever goes with the effect under study can pass for it, and shuffling the labels cannot show that. This page describes ${columns}; it can say nothing of what else the people differ in.`;
}

export function caveatCallouts({notices}: Manifest): HTMLElement[] {
  return notices
    .filter(({caveat, key = "", contrast}) => caveat && !contrast && KEYS.includes(key))
    .map(({text, advice}) => callout("Caveat.", advice ? `${text} ${advice}` : text, true));
}

export function leftOutList({notices, identified}: Manifest): HTMLElement {
  const item = ({text, people = []}: Notice) =>
    html`<li>${text}${identified && people.length ? ` ${formatList(people, 50)}.` : ""}</li>`;
  const reasons = notices.filter(({leftOut}) => leftOut);
  if (!reasons.length) return html`<p>Everyone in the study's files is in the cohort.</p>`;
  return html`<ul>
    ${reasons.map(item)}
  </ul>`;
}
