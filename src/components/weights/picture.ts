import {range} from "npm:d3";
import {packedIndex, packedOrder} from "../../engine/linalg/packed.js";
import type {Manifest} from "../../engine/tables/manifest.js";
import {POOLED, type Row} from "../../engine/tables/schema.js";
import {type Loaded, rowsOf} from "../data.js";
import {type Frame, figure} from "../figure.js";
import {formatNumber} from "../format.js";
import {matrixLayout, matrixPlot, missingEntry} from "../matrix.js";
import {edgeScale} from "../scale.js";
import {edgeLabel, populationPhrase} from "../study.js";

const MISSING = 255;

function pixelValues({low, high, pixels}: Row<"scans">): Float64Array {
  return Float64Array.from(pixels, (pixel) => (pixel === MISSING ? NaN : low + (pixel / (MISSING - 1)) * (high - low)));
}

/** One scan beside its group's average, on the average's scale so that a wrong scale shows. */
export function scanPicture(
  table: Loaded<"scans">,
  {id, group}: Row<"subjects">,
  manifest: Manifest
): HTMLElement | "" {
  const [[scan], [average]] = [rowsOf<"scans">(table, {id}), rowsOf<"scans">(table, {id: null, group})];
  if (!scan || !average) return "";
  const [own, usual] = [pixelValues(scan), pixelValues(average)];
  const order = range(packedOrder(own));
  const scale = edgeScale([usual]);
  const panel = (title: string, values: Float64Array) => ({
    title,
    render: (frame: Frame) =>
      matrixPlot(
        frame,
        {rows: order, columns: order, values, scale, describe: (i, j) => [formatNumber(values[packedIndex(i, j)], 2)]},
        manifest.systems
      )
  });
  const merged = order.length < manifest.nodes ? `, with neighbouring nodes merged into ${order.length} rows` : "";
  return figure({
    name: "scan",
    title: `${id} beside ${group === POOLED ? "the cohort" : "its group"}`,
    subtitle: `Both on the average's scale${merged}.`,
    caption: "Averaging cancels noise, so even a good scan looks rougher and stronger than the average.",
    legend: (theme) => [scale.legend(edgeLabel(manifest), theme), ...missingEntry(theme, [own, usual])],
    panels: [panel(id, own), panel(`Robust average of ${populationPhrase(group)}`, usual)],
    ...matrixLayout(manifest.systems),
    data: () =>
      order.flatMap((row) =>
        range(row + 1).map((column) => ({
          row,
          column,
          scan: own[packedIndex(row, column)],
          average: usual[packedIndex(row, column)]
        }))
      )
  });
}
