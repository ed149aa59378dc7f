import {count, listed} from "../../problems.js";
import type {Table, TableRow} from "./table.js";

const TOTAL =
  /^((grand|sub|overall|group|column)[ -]?)?(totals?|sum|summary|means?|average|avg|median|count|summe|gesamt|mittelwert|moyenne|promedio)s?($|[.:(=]| (?!\d+$))|\s(total|mean|average|median|count|sd)\W*$/i;
/** These could be someone's initials or name. */
const STATISTIC =
  /^(n|m|s\.?d|std?\.? ?(dev(iation)?|err(or)?)?|standard (deviation|error)|sem?|var(iance)?|min(imum)?|max(imum)?|range|iqr|all|overall|[pt][ -]?(value|test)?|\d+%|notes?)\W*(\(.*\)|=.*|:.*)?$/i;

/** The rows of a table that are not totals, means and the like, as told by their id or else by their first cell. */
export function withoutSummaries({rows, repairs}: Table, idColumn?: number): TableRow[] {
  const headOf = ({cells}: TableRow) => cells[idColumn ?? 0] || cells.find(Boolean) || "";
  const times = new Map<string, number>();
  for (const row of rows) times.set(headOf(row), (times.get(headOf(row)) ?? 0) + 1);
  const numbered = rows.filter((row) => /\d/.test(headOf(row))).length > rows.length / 2;
  let belowTotal = false;
  const isSummary = (row: TableRow) => {
    const head = headOf(row);
    // Where the first column holds no ids, a word that recurs in it is a category.
    if (idColumn === undefined && times.get(head)! > 1) return false;
    return (belowTotal = TOTAL.test(head) || ((numbered || belowTotal) && STATISTIC.test(head)));
  };
  const summaries = new Set(rows.filter(isSummary));
  if (!summaries.size || summaries.size === rows.length) return rows;
  const lines = listed(Array.from(summaries, ({line}) => String(line)));
  repairs.push(`has ${count(summaries.size, "row")} of totals or other summaries, skipped at line ${lines}`);
  return rows.filter((row) => !summaries.has(row));
}
