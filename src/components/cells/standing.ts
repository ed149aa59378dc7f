/** Whether the whole network differs, and which cells stand out from that. */

import {group} from "npm:d3";
import type {Contrast} from "../../engine/tables/manifest.js";
import type {Row, Weighting} from "../../engine/tables/schema.js";
import {type Loaded, rowsOf} from "../data.js";
import {capitalize, formatCount, formatPIs, paragraph, plural} from "../format.js";
import {type Cell, FINDINGS_RULE, type Rule, adjustedFloor, adjustedP, cellKey, floorOf, isRejected} from "./cell.js";
import {predicate, trend} from "./phrases.js";

type Relative = Row<"relative_tests"> | Row<"relative_omnibus_tests">;

export interface WholeTables {
  global_tests: Loaded<"global_tests">;
  relative_tests: Loaded<"relative_tests">;
  relative_omnibus_tests: Loaded<"relative_omnibus_tests">;
}

/** One contrast's test of the mean edge, and those of each cell relative to it. */
export interface Whole {
  contrast: Contrast;
  test: Row<"global_tests">;
  differs: boolean;
  /** By cell: a row for each scale. */
  relative: Map<string, Relative[]>;
}

/**
 * A cell's effect goes `beyond` the whole network's or falls `short` of it, or in an omnibus test is just `apart`. It
 * is `undecided` where its difference stands out, but there is no ratio to confirm that.
 */
export type Standing = "beyond" | "short" | "apart" | "undecided" | "with";

export const WHOLE = "the whole network's mean edge";

export function wholeOf(tables: WholeTables, contrast: Contrast, weighting: Weighting): Whole | undefined {
  const [test] = rowsOf<"global_tests">(tables.global_tests, {contrast: contrast.name, measure: "mean"});
  if (!test) return;
  const where = {contrast: contrast.name, weighting};
  const relative: Relative[] =
    contrast.kind === "omnibus"
      ? rowsOf<"relative_omnibus_tests">(tables.relative_omnibus_tests, where)
      : rowsOf<"relative_tests">(tables.relative_tests, where);
  return {contrast, test, differs: test.p <= FINDINGS_RULE.level, relative: group(relative, cellKey)};
}

/** A shift of every edge misleads the ratio, and a scaling the difference, so both must reject, and the same way. */
export function standingOf({test, relative}: Whole, cell: Cell, rule: Rule): Standing {
  const on = (scale: string) => relative.get(cellKey(cell))?.find((row) => row.scale === scale);
  const [difference, ratio] = [on("difference"), on("ratio")];
  if (!difference || !isRejected(difference, rule)) return "with";
  if (!ratio) return "undecided";
  if (!isRejected(ratio, rule)) return "with";
  if (!("t" in difference && "t" in ratio)) return "apart";
  if (difference.t * ratio.t <= 0) return "with";
  return difference.t * test.t! > 0 ? "beyond" : "short";
}

export const standsOut = (standing: Standing): boolean => standing !== "with" && standing !== "undecided";

export const standingLabels: Record<Standing, string> = {
  beyond: "Yes, beyond it",
  short: "Yes, short of it",
  apart: "Yes",
  undecided: "Undecided",
  with: "No"
};

/** "the whole network's mean edge is lower in patient than in control (p = 0.012)", of one that differs. */
export function wholeClause(whole: Whole): string {
  const {contrast, test} = whole;
  // A main effect may be an average of opposite effects, and so gets no direction.
  const directed = contrast.kind !== "omnibus" && contrast.interactsWith === undefined;
  const said = directed ? trend(contrast, test.t! > 0, WHOLE) : `${WHOLE} ${predicate(contrast, false)}`;
  return `${said} (p ${formatPIs(test.p, floorOf(test, contrast))})`;
}

/** That the whole network differs, and how many of the `found` cells stand out from it. */
export function wholeSentence(whole: Whole | undefined, found: readonly Cell[], rule: Rule): string {
  if (!whole?.differs) return "";
  const said = capitalize(wholeClause(whole));
  if (found.length === 0) return `${said}.`;
  const standings = found.map((cell) => standingOf(whole, cell, rule));
  const count = standings.filter(standsOut).length;
  const one = found.length === 1;
  if (count > 0) {
    const which = one
      ? "the cell"
      : count === found.length
        ? "each of these cells"
        : `${formatCount(count)} of these cells`;
    return `${said}, and ${which} ${count === 1 || count === found.length ? "stands" : "stand"} out from that.`;
  }
  if (standings.includes("undecided"))
    return `${said}, and it cannot be decided whether ${one ? "the cell" : "any of these cells"} stands out from that.`;
  return `${said}, and ${one ? "the cell does not stand" : "none of these cells stands"} out from that: one global effect may account for ${one ? "it" : "them"}.`;
}

const NO_RATIO = "mean edges come too near 0 for a ratio to confirm it";

/** How the `found` cells stand out, and by what rule. */
export function standingDetail(whole: Whole | undefined, found: readonly Cell[], rule: Rule): string {
  if (!whole?.differs || whole.relative.size === 0 || found.length === 0) return "";
  const count = (kind: Standing) => found.filter((cell) => standingOf(whole, cell, rule) === kind).length;
  const [beyond, short, undecided] = [count("beyond"), count("short"), count("undecided")];
  if (undecided > 0)
    return `${plural(undecided, "rejected cell stands", "rejected cells stand")} out once each scan's mean edge is subtracted, but ${NO_RATIO}.`;
  const every = beyond + short > 1 ? "each cell that stands out" : "the cell that stands out";
  const ways = [
    beyond > 0 && `goes beyond the global one in ${short > 0 ? plural(beyond, "such cell") : every}`,
    short > 0 &&
      `falls short of ${beyond > 0 ? "it" : "the global one"}, or runs against it, in ${beyond > 0 ? short : every}`
  ].filter(Boolean);
  return paragraph(
    "A cell stands out only if it is still rejected when each scan's mean edge is subtracted, and also when it is divided out.",
    ways.length > 0 && `The effect ${ways.join(", and ")}.`
  );
}

/** Whether one cell stands out from a global effect. */
export function standingSentence(whole: Whole | undefined, cell: Cell, rule: Rule): string {
  if (!whole?.differs) return "";
  const rows = whole.relative.get(cellKey(cell)) ?? [];
  if (rows.length === 0) return `${capitalize(wholeClause(whole))}; this cell could not be set against that.`;
  const scales = rows.map((row) => {
    const test = {...row, floor: floorOf(row, whole.contrast)};
    return `as a ${row.scale}, adjusted p ${formatPIs(adjustedP(test, rule.correction), adjustedFloor(test))}`;
  });
  const opposed =
    rows.length > 1 && rows.every((row) => isRejected(row, rule)) ? ": the two scales point opposite ways" : "";
  const verdict = {
    beyond: "this cell stands out from that, going beyond it",
    short: "this cell stands out from that, falling short of it or running against it",
    apart: "this cell stands out from that",
    undecided: `this cell stands out as a difference, but ${NO_RATIO}`,
    with: `this cell does not stand out from that${opposed}`
  }[standingOf(whole, cell, rule)];
  return `${capitalize(wholeClause(whole))}, and ${verdict} (${scales.join("; ")}).`;
}
