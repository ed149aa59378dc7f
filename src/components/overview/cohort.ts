import * as Plot from "npm:@observablehq/plot";
import {sort} from "npm:d3";
import type {Notice} from "../../engine/notice.js";
import type {Manifest} from "../../engine/tables/manifest.js";
import type {Row} from "../../engine/tables/schema.js";
import {chart, rows} from "../chart.js";
import {html} from "../dom.js";
import {figure} from "../figure.js";
import {formatCount, formatList, plural} from "../format.js";
import {callout, tiles, withCode} from "../prose.js";
import {table} from "../table.js";
import {pageHref} from "../url.js";

const NAMED_PEOPLE = 12;

const ORIGINS: Partial<Record<Manifest["systemsFrom"], string>> = {
  communities: "No atlas table names any systems, so these are communities of the cohort's own average.",
  anatomy: "No atlas table names any systems, so these are lobes, model-labelled from the regions' names."
};

export function cohortTiles(
  {people, families, sites, scans, groups, nodes, systems, rank, settings}: Manifest,
  subjects: readonly Row<"subjects">[]
): HTMLElement {
  const from = [families && `in ${plural(families, "family", "families")}`, sites && `at ${plural(sites, "site")}`];
  const each = people < scans ? "with repeated scans" : "with one scan each";
  const grouped = groups.length > 1 ? `in ${groups.length} groups` : "in one population";
  const flagged = subjects.filter(({flag}) => flag).length;
  return tiles([
    {label: "People", value: formatCount(people), note: [...from, each].filter(Boolean).join(", ")},
    {label: "Scans", value: formatCount(scans), note: `${grouped}; ${flagged ? formatCount(flagged) : "none"} flagged`},
    {label: "Nodes", value: formatCount(nodes), note: `in ${plural(systems.length, "system")}`},
    {label: "Rank", value: String(rank), note: settings.rank === "auto" ? "chosen automatically" : "set by the study"}
  ]);
}

/** A notice with whom it concerns. A long list of people folds away, but is all there. */
function noticeBody({text, advice, people = [], detail}: Notice): HTMLElement {
  const who =
    people.length > NAMED_PEOPLE
      ? html`<details>
          <summary>All ${formatCount(people.length)}</summary>
          ${people.join(", ")}
        </details>`
      : people.length > 0 && html`<span class="muted">(${formatList(people)})</span>`;
  return html`<span
    >${text} ${who || ""} ${withCode(advice ?? "")} ${detail ? html`<span class="muted">${detail}</span>` : ""}</span
  >`;
}

/** The caveats that bear on the findings, and then the other warnings, which fold away beneath them. */
export function warnings({notices}: Manifest): HTMLElement | "" {
  const all = notices.filter(({level}) => level === "warning");
  if (all.length === 0) return "";
  const list = (items: Notice[]) =>
    html`<ul>
      ${items.map((notice) => html`<li>${noticeBody(notice)}</li>`)}
    </ul>`;
  const [caveats, others] = [all.filter(({caveat}) => caveat), all.filter(({caveat}) => !caveat)];
  if (caveats.length === 0) return callout(plural(all.length, "warning"), list(all), true);
  const more = html`<details>
    <summary>${plural(others.length, "other warning")}</summary>
    ${list(others)}
  </details>`;
  const body = html`<div>${list(caveats)}${others.length > 0 ? more : ""}</div>`;
  return callout(`Read the findings with ${caveats.length > 1 ? "these caveats" : "this caveat"}`, body, true);
}

/** Who was left out, and each repair that was made in reading the files. */
export function readingNotes({notices}: Manifest): HTMLElement {
  const item = (notice: Notice) =>
    html`<li>${notice.level === "repair" ? html`<strong>Repair.</strong> ` : ""}${noticeBody(notice)}</li>`;
  const notes = notices.filter(({level}) => level !== "warning").map(item);
  if (!notices.some(({level}) => level === "repair")) notes.push(html`<li>No file needed a repair.</li>`);
  return html`<ul id="reading-notes">
    ${notes}
  </ul>`;
}

export function systemSizes({systems, systemsFrom}: Manifest): HTMLElement {
  return figure({
    name: "systems",
    title: "Nodes in each system",
    subtitle: ORIGINS[systemsFrom],
    link: {href: `${pageHref("communities")}#systems`, text: "Each system's nodes"},
    maxPanelWidth: 720,
    render: (frame) =>
      chart(frame, {
        ...rows(
          frame,
          systems.map(({name}) => name),
          20
        ),
        height: systems.length * 20 + 8,
        marginBottom: 0,
        marginRight: 34,
        x: {axis: null},
        marks: [
          Plot.rectX(systems, {
            x1: 0,
            x2: "nodes",
            y1: (_, i) => i - 0.34,
            y2: (_, i) => i + 0.34,
            fill: frame.theme.categories[0]
          }),
          Plot.textX(systems, {x: "nodes", y: (_, i) => i, text: "nodes", textAnchor: "start", dx: 5})
        ]
      }),
    data: () => systems
  });
}

/** What is missing, counted by scan and by node. */
export function missingTables(subjects: readonly Row<"subjects">[], nodes: readonly Row<"nodes">[]): HTMLElement[] {
  const scans = subjects
    .filter(({missing_nodes, missing_edges}) => missing_nodes + missing_edges > 0)
    .map(({id, group, missing_nodes, missing_edges}) => ({id, group, missing_nodes, missing_edges}));
  const absent = nodes
    .filter(({missing}) => missing > 0)
    .map(({node, name, system, missing}) => ({node, name, system, missing}));
  const byScan = table(
    sort(
      scans,
      (scan) => -scan.missing_nodes,
      (scan) => -scan.missing_edges
    ),
    {
      name: "missing-by-scan",
      title: "Missing, by scan",
      limit: 6,
      columns: [
        {label: "Scan", value: ({id}) => html`<a href=${pageHref("weights", {scan: id})}>${id}</a>`},
        {label: "Nodes", value: (scan) => formatCount(scan.missing_nodes), numeric: true},
        {label: "Other edges", value: (scan) => formatCount(scan.missing_edges), numeric: true}
      ]
    }
  );
  const byNode = table(
    sort(absent, ({missing}) => -missing),
    {
      name: "missing-by-node",
      title: "Missing, by node",
      limit: 6,
      columns: [
        {label: "Node", value: ({name}) => name},
        {label: "System", value: ({system}) => system},
        {label: "Scans", value: ({missing}) => formatCount(missing), numeric: true}
      ]
    }
  );
  return [...(scans.length > 0 ? [byScan] : []), ...(absent.length > 0 ? [byNode] : [])];
}
