/** The Overview's small figures and cards, each of which leads to its page. */

import type {Manifest} from "../../engine/tables/manifest.js";
import {POOLED, type Row} from "../../engine/tables/schema.js";
import {discrepancyCurves} from "../communities/curves.js";
import {floorSentence} from "../communities/sentences.js";
import {rowsOf} from "../data.js";
import {html} from "../dom.js";
import {type FigureOptions, figure} from "../figure.js";
import {paragraph} from "../format.js";
import {type MainTables, networksFigure, weightsFigure} from "../main-figures.js";
import {pageHref} from "../url.js";
import {flagSentence, restingSentence} from "../weights/sentences.js";

/** A heatmap of more systems than this needs the whole row. */
const FEW_SYSTEMS = 20;

/** A page opens on what its summary showed, whatever the reader chose before. */
const SHOWN = {weighting: null, rank: null, population: null};

/** `heatmap` is that of the findings, if anything was tested, and `summaries` are everyone's. */
export function workGrid(
  manifest: Manifest,
  tables: MainTables,
  summaries: readonly Row<"weight_summary">[],
  heatmap: HTMLElement | ""
): HTMLElement {
  const leading = (page: string, text: string, options: FigureOptions) =>
    figure({...options, link: {href: pageHref(page, SHOWN), text}});
  const wide = !heatmap || manifest.systems.length > FEW_SYSTEMS;
  const points = rowsOf<"discrepancy">(tables.discrepancy, {population: POOLED});
  const curve = discrepancyCurves(points, [POOLED], "residual");
  const networks = leading("networks", "Networks", {
    ...networksFigure(manifest, tables),
    minPanelWidth: manifest.groups.length > 2 || wide ? 130 : 200,
    maxPanelWidth: wide ? 380 : 220
  });
  const weights = leading("weights", "Weights", {
    ...weightsFigure(manifest, tables),
    caption: paragraph(
      flagSentence(rowsOf<"subjects">(tables.subjects)),
      restingSentence(manifest, {weighting: "residual", rank: manifest.rank}, summaries)
    )
  });
  const communities =
    points.length > 0 &&
    leading("communities", "Communities", {
      ...curve,
      title: "The nodes that the weights move",
      caption: floorSentence(points)
    });
  return html`<section id="work">
    <div class=${wide ? null : "grid fit"}>${heatmap}${networks}</div>
    <div class="grid fit">${weights}${communities || ""}</div>
  </section>`;
}

/** A card for each page that has no figure here. */
export function nextCards({contrasts, settings: {omit}}: Manifest): HTMLElement {
  const tested = contrasts.length > 0;
  const cards = [
    !omit.includes("balance") &&
      card("participants", "Participants", "Who was studied?", "Table 1, and whether the groups are alike."),
    tested &&
      card(
        "cells",
        "Cells",
        "What lies behind each cell?",
        "Every scan's value, and whether a verdict survives other weights and corrections, or the loss of one person."
      ),
    tested &&
      !omit.includes("connections") &&
      card(
        "connections",
        "Connections",
        "What do finer tests find?",
        "Single connections, subnetworks, nodes and the whole network."
      ),
    card(
      "methods",
      "Methods",
      "What goes into the manuscript?",
      "The figures, tables, methods text and references, in one download."
    )
  ];
  return html`<div class="grid fit">${cards.filter(Boolean)}</div>`;
}

function card(page: string, name: string, question: string, answer: string): HTMLElement {
  return html`<a class="card next" href=${pageHref(page)}>
    <span class="eyebrow">${name}</span><strong>${question}</strong><span>${answer}</span>
  </a>`;
}
