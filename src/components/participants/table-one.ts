import {format, group, groups as gather} from "npm:d3";
import {RARE_LEVELS, columnLabel, groupLabel, levelLabel} from "../../engine/tables/labels.js";
import type {Manifest} from "../../engine/tables/manifest.js";
import {POOLED, type Row} from "../../engine/tables/schema.js";
import {capitalize, formatCount, formatList, formatP, formatPercent} from "../format.js";

type Balance = Row<"balance">;

export interface TableOne {
  caption: string;
  header: string[];
  /** The first cell of a row that belongs under the one above starts with `INDENT`. */
  rows: string[][];
  notes: string[];
}

/** An em space, which a word processor keeps. */
export const INDENT = "\u2003";

const twoDecimals = format(".2f");

/** A paper's Table 1, as text. It has no rows when there is no balance to show. */
export function tableOne(balance: readonly Balance[], manifest: Manifest): TableOne {
  const {labels, settings} = manifest;
  const compared = manifest.groups.length > 1;
  const predictor = balance.some(({predictor_p}) => predictor_p !== null) && columnLabel(labels, settings.predictor!);
  const populations = [...(compared ? manifest.groups : []), {...manifest, name: POOLED}];
  const header = [
    "Characteristic",
    ...populations.map(
      ({name, people}) => `${capitalizeWord(groupLabel(labels, name))} (n\u00a0=\u00a0${formatCount(people)})`
    ),
    ...(compared ? ["Standardised difference", "p"] : []),
    ...(predictor ? [`Correlation with ${predictor}`, compared ? `p, with ${predictor}` : "p"] : [])
  ];

  /** A row of the table. `tested` gives it the column's tests, and `pooled` a standardised difference. */
  const line = (label: string, cells: string[], pooled?: Balance, tested?: Balance) => [
    label,
    ...cells,
    ...(compared ? [decimals(pooled?.standardized), pValue(tested?.p)] : []),
    ...(predictor ? [decimals(tested?.predictor_r), pValue(tested?.predictor_p)] : [])
  ];
  const counts = (label: string, values: (number | undefined)[]) => [
    line(
      label,
      values.map((n) => formatCount(n!))
    )
  ];
  const sizes = [
    ...(manifest.people < manifest.scans
      ? counts(
          "Scans, n",
          populations.map(({scans}) => scans)
        )
      : []),
    ...(manifest.families
      ? counts(
          "Families, n",
          populations.map(({families}) => families)
        )
      : [])
  ];

  const rows = gather(balance, ({column}) => column).flatMap(([column, own]) => {
    const levels = gather(own, ({level}) => level).map(([, rows]) =>
      populations.map(({name}) => rows.find(({population}) => population === name)!)
    );
    const [first] = levels;
    const pooled = first.at(-1)!;
    const units = labels?.units?.[column];
    const name = capitalizeWord(columnLabel(labels, column)) + (typeof units === "string" ? ` (${units})` : "");
    const blank = populations.map(() => "");
    const missing = pooled.missing
      ? counts(
          `${INDENT}No value, n`,
          first.map(({missing}) => missing)
        )
      : [];
    if (pooled.level === null) {
      const isMeasure = own.some(({mean}) => mean !== null);
      const cells = isMeasure ? first.map(meanAndSd(own)) : blank;
      return [line(`${name}, ${isMeasure ? "mean (SD)" : "not itemised"}`, cells, pooled, pooled), ...missing];
    }
    const level = (rows: Balance[]) => {
      const {level} = rows[0];
      const label = level === RARE_LEVELS ? "Rarer values" : levelLabel(labels, column, level!);
      const cells = rows.map(({people, share}) =>
        share === null ? "–" : `${formatCount(people)} (${percent(share)})`
      );
      return line(INDENT + label, cells, rows.at(-1));
    };
    return [line(`${name}, n (%)`, blank, undefined, pooled), ...levels.map(level), ...missing];
  });

  return {
    caption: `Characteristics of the participants${compared ? ", by group" : ""}.`,
    header,
    rows: rows.length ? [...sizes, ...rows] : [],
    notes: rows.length ? notesOn(balance, manifest) : []
  };
}

function notesOn(
  balance: readonly Balance[],
  {labels, settings, groups, people, scans, families, contrasts}: Manifest
) {
  const names = (rows: readonly Balance[]) =>
    formatList([...new Set(rows.map(({column}) => columnLabel(labels, column)))]);
  const notes: string[] = [];
  if (people < scans) {
    notes.push(
      "A person counts once in each column, with the mean of their scans, and at each level at which they were scanned."
    );
  }
  if (groups.length > 1) {
    const [reference, other] = groups.map(({name}) => groupLabel(labels, name));
    const which = groups.length > 2 ? `the largest of any group from ${reference}` : `${other} minus ${reference}`;
    notes.push(`The standardised difference is ${which}, over the root of the two groups' mean variance.`);
    const tests = [...group(balance, ({test}) => test)].flatMap(([test, rows]) =>
      test ? `${/^[A-Z]/.test(test) ? "" : "the "}${test} (${names(rows)})` : []
    );
    if (tests.length) notes.push(`The p-values are from ${formatList(tests)}, and are not adjusted for their number.`);
    if (tests.length && families) notes.push("Tests between people allow for relatives by a design effect.");
  }
  if (balance.some(({predictor_r}) => predictor_r !== null)) {
    const within = groups.length > 1 ? ", within groups," : "";
    notes.push(
      `The correlation with ${columnLabel(labels, settings.predictor!)}${within} is Pearson's r, or η for categories.`
    );
  }
  const effects = [settings.predictor, settings.moderator];
  const [adjusted, others] = [1, 0].map((flag) =>
    names(balance.filter(({column, adjusted}) => adjusted === flag && !effects.includes(column)))
  );
  if (contrasts.length && adjusted)
    notes.push(`The analysis adjusts for ${adjusted}${others && `, but not for ${others}`}.`);
  else if (contrasts.length && others) notes.push(`The analysis leaves ${others} unadjusted.`);
  if (balance.some(({level}) => level === RARE_LEVELS))
    notes.push("Values that fewer than 3 people have are not named.");
  return notes;
}

/** Writes a column's means and deviations to the same decimals: enough for two or three digits of the deviation. */
function meanAndSd(rows: Balance[]): (row: Balance) => string {
  const spread = Math.max(...rows.map(({sd}) => sd ?? 0)) || Math.abs(rows[0].mean ?? 0) || 1;
  const digits = Math.min(8, Math.max(spread < 100 ? 1 : 0, 1 - Math.floor(Math.log10(spread))));
  const fixed = format(`,.${digits}f`);
  return ({mean, sd}) => (mean === null ? "–" : `${fixed(mean)} (${fixed(sd!)})`);
}

function percent(share: number): string {
  return formatPercent(share).replace("under ", "<").replace("over ", ">").replace("%", "");
}

function decimals(value: number | null | undefined): string {
  return value == null ? "" : twoDecimals(value);
}

function pValue(p: number | null | undefined): string {
  return p == null ? "" : p < 0.001 ? "< 0.001" : formatP(p);
}

/** Plain words start a cell with a capital. A name such as mean_fd or fMRI stays as it is written. */
function capitalizeWord(name: string): string {
  return /^\p{Ll}+(\s|$)/u.test(name) ? capitalize(name) : name;
}
