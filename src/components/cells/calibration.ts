import {least} from "npm:d3";
import type {Row} from "../../engine/tables/schema.js";
import {formatPercent, paragraph, plural} from "../format.js";

type Calibration = Row<"calibration">;

export const BLIND_SPOTS =
  "Shuffling cannot detect a confound, relatives or repeated scans taken as separate people, or one group's greater spread or skew, because it breaks their link with the labels.";

/** What shuffling the labels showed of each test. `rows` are those of one contrast and weighting. */
export function calibrationSentence(rows: readonly Calibration[], level: number, rank: number): string {
  const nearest = least(rows, (row) => Math.abs(Math.log(row.level / level)));
  if (!nearest) return "The tests were not checked on shuffled labels in this study.";
  const shown = rows.filter((row) => row.level === nearest.level);
  const subjects = shown.find(({test}) => test === "subjects");
  const edges = shown.find(({test}) => test === "edges");
  return paragraph(
    `This study's labels were shuffled ${plural(nearest.shuffles, "time")}, which leaves nothing to find.`,
    `Under Benjamini–Hochberg at ${nearest.level}, a valid test still rejects a cell in up to about ${formatPercent(nearest.level)} of shuffles.`,
    subjects && `The subject test did so in ${rate(subjects)}.`,
    subjects &&
      subjects.any_rejection > subjects.level &&
      (isLiberal(subjects)
        ? "That is more than chance explains, so treat its findings with care."
        : "The excess is within the luck of so few shuffles."),
    edges && `The edge test, at rank ${rank}, did so in ${rate(edges)}.`,
    BLIND_SPOTS
  );
}

function rate({any_rejection, median_rejections: median}: Calibration): string {
  const share =
    any_rejection === 0 ? "none" : any_rejection === 1 ? "every one" : `${+(any_rejection * 100).toFixed(2)}%`;
  return median > 0 ? `${share}, rejecting a median of ${median} ${median === 1 ? "cell" : "cells"}` : share;
}

/** Whether a test rejected more often than its level, by over three standard errors and by more than two shuffles. */
export function isLiberal({any_rejection, level, shuffles}: Calibration): boolean {
  return any_rejection > level + Math.max(2 / shuffles, 3 * Math.sqrt((level * (1 - level)) / shuffles));
}
