import type {Notice} from "../../engine/notice.js";
import type {Manifest} from "../../engine/tables/manifest.js";
import {html} from "../dom.js";
import {formatCount, formatList, plural} from "../format.js";
import {withCode} from "../prose.js";
import {populationPhrase} from "../study.js";

type Fact = [label: string, value: string | Node];

const SYSTEMS_FROM = {
  atlas: "from the atlas table",
  names: "from the names of the nodes",
  anatomy: "from model-labelled lobes of the regions that were recognised",
  communities: "found as communities of these same networks"
};

const LEVELS: Record<Notice["level"], string> = {warning: "Warning", repair: "Repair", info: "Note"};

const WEIGHTS = {robust: "robust weights", uniform: "equal weights", residual: "the paper's weights"};

const MOST_PEOPLE_NAMED = 12;

export function provenanceSentence({scans, nodes, version, settings, notices}: Manifest): string {
  const count = (level: Notice["level"]) => {
    const {length} = notices.filter((notice) => notice.level === level);
    return length > 0 ? plural(length, level) : `no ${level}s`;
  };
  const source = `From ${plural(scans, "scan")} of ${plural(nodes, "node")}, by netcohort ${version} with seed ${settings.seed}.`;
  return `${source} The run recorded ${count("warning")} and ${count("repair")}.`;
}

export function inputFacts(manifest: Manifest): HTMLElement {
  const {title, scans, groups, nodes, systems, systemsFrom, inputs, identified, synthetic} = manifest;
  const sizes = groups.map(({name, scans}) => `${formatCount(scans)} in ${populationPhrase(name)}`);
  return facts("inputs", [
    ["Study", synthetic ? `${title} (synthetic data)` : title],
    ["Scans", groups.length > 0 ? `${formatCount(scans)}: ${formatList(sizes)}` : formatCount(scans)],
    ["Nodes", `${formatCount(nodes)} in ${plural(systems.length, "system")}, ${SYSTEMS_FROM[systemsFrom]}`],
    ["People are shown by", identified ? "their participant ids" : "neutral labels, whose key is not in this report"],
    ["SHA-256 of the inputs", html`<code>${inputs}</code>`]
  ]);
}

/** Every setting under its key in the study file, with what `auto` and the defaults came to. */
export function settingFacts({settings, rank, ranks, groups, contrasts, weighting}: Manifest): HTMLElement {
  const {excluded, ...keys} = settings;
  const values = {
    ...keys,
    // These only overrule a guess, so "none" would mislead.
    categorical: keys.categorical.length > 0 ? keys.categorical : undefined,
    continuous: keys.continuous.length > 0 ? keys.continuous : undefined,
    compare: groups.length > 0 ? groups.map(({name}) => name) : undefined,
    exclude: excluded > 0 ? plural(excluded, "id") : [],
    rank: settings.rank === "auto" ? `auto, which chose ${rank}` : rank,
    ranks: `${ranks[0]} to ${ranks[1]}`
  };
  const describe = (value: unknown) => (Array.isArray(value) ? value.join(", ") || "none" : String(value));
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  const findings: Fact[] = [["Findings rest on", WEIGHTS[weighting]]];
  return facts("settings", [
    ...given.map(([key, value]): Fact => [key, describe(value)]),
    ...(contrasts.length > 0 ? findings : [])
  ]);
}

export function versionFacts({version, libraries = {}}: Manifest): HTMLElement {
  return facts("versions", [["netcohort", version], ...Object.entries(libraries)]);
}

/** Warnings first, then repairs, then notes. */
export function noticeList({notices}: Manifest): HTMLElement {
  if (notices.length === 0) return html`<p>There were none: every file was read as it stands.</p>`;
  const ordered = Object.keys(LEVELS).flatMap((level) => notices.filter((notice) => notice.level === level));
  return html`<div data-notices>
    ${ordered.map(
      ({level, text, advice, people = []}) =>
        html`<div class="callout ${level === "warning" ? "alert" : ""}">
          <strong>${LEVELS[level]}.</strong> ${text} ${withCode(advice ?? "")} ${whom(people)}
        </div>`
    )}
  </div>`;
}

function whom(people: string[]): HTMLElement | string {
  if (people.length === 0) return "";
  if (people.length <= MOST_PEOPLE_NAMED) return html`<div>Concerns ${formatList(people)}.</div>`;
  return html`<details>
    <summary>Concerns ${plural(people.length, "scan")}</summary>
    ${people.join(", ")}
  </details>`;
}

function facts(name: string, entries: Fact[]): HTMLElement {
  return html`<dl class="card facts" data-facts=${name}>
    ${entries.map(
      ([label, value]) =>
        html`<div>
          <dt>${label}</dt>
          <dd>${value}</dd>
        </div>`
    )}
  </dl>`;
}
