import {ascending, cross, mean} from "d3-array";
import {type Rows, scansOf} from "./model.js";
import {innerProduct, subtract} from "./regression.js";
import {type Factor, isNumeric} from "./variables.js";

/** One column of a design, and the participants' column that it came from. */
export interface Term {
  source: string;
  values: Float64Array;
}

/** A value of each scan, gathered into rows as the data are. */
export function term(source: string, {rows, changes}: Rows, value: (scan: number) => number): Term {
  const meanOf = (scans: number[]) => (scans.length === 1 ? value(scans[0]) : mean(scans, value)!);
  const values = new Float64Array(rows.length).map((_, row) => {
    const own = meanOf(rows[row]);
    if (!changes) return own;
    const change = own - meanOf(changes.from[row]);
    return Math.abs(change) > Math.abs(own) * 1e-12 ? change / changes.spans[row] : 0;
  });
  return {source, values};
}

/** A column of numbers as it is, and one of categories as an indicator of each level but the first. */
export function columnTerms(name: string, rows: Rows, value: (scan: number) => number | string): Term[] {
  if (typeof value(0) === "number") return [term(name, rows, (scan) => +value(scan))];
  const levels = [...new Set(rows.rows.flatMap((_, row) => scansOf(rows, row).map(value)))].sort(ascending);
  return levels.slice(1).map((level) => term(name, rows, (scan) => +(value(scan) === level)));
}

/** The terms of one factor, or the products of two: those that are `compared`, and those of the other levels. */
export function factorTerms(factors: readonly Factor[], rows: Rows): {compared: Term[]; others: Term[]} {
  const codings = factors.map((factor) => {
    const {levels, compared, of} = factor;
    if (!isNumeric(factor))
      return levels
        .slice(1)
        .map((level) => ({compared: compared.includes(level), at: (scan: number) => +(of(scan) === level)}));
    // A product of numbers far from 0 would be all but collinear with its factors.
    const origin = factors.length > 1 ? +of(0) : 0;
    return [{compared: true, at: (scan: number) => +of(scan) - origin}];
  });
  const [first, second = [{compared: true, at: () => 1}]] = codings;
  const source = factors.map(({column}) => column).join(" × ");
  const terms = {compared: [] as Term[], others: [] as Term[]};
  for (const [a, b] of cross(first, second))
    terms[a.compared && b.compared ? "compared" : "others"].push(term(source, rows, (scan) => a.at(scan) * b.at(scan)));
  return terms;
}

/** The term less each run's mean; undefined if nothing is left. */
export function centered({source, values}: Term, runs: number[]): Term | undefined {
  const result = values.slice();
  runs.forEach((end, run) => {
    const part = result.subarray(runs[run - 1] ?? 0, end);
    const center = mean(part)!;
    part.forEach((value, row) => (part[row] = value - center));
  });
  return norm(result) > norm(values) * 1e-12 ? {source, values: result} : undefined;
}

/** The sources of a smallest set of centred terms of which one follows from the others; empty if there is none. */
export function collinearSources(terms: readonly Term[]): string[] {
  if (independent(terms)) return [];
  let needed = terms;
  for (const {source} of terms) {
    const rest = needed.filter((other) => other.source !== source);
    if (!independent(rest)) needed = rest;
  }
  return [...new Set(needed.map(({source}) => source))];
}

function independent(terms: readonly Term[]): boolean {
  return independentTerms(terms).length === terms.length;
}

/** The centred terms that do not follow from earlier ones. */
export function independentTerms(terms: readonly Term[]): Term[] {
  const basis: Float64Array[] = [];
  return terms.filter(({values}) => {
    const rest = values.slice();
    for (const unit of basis) subtract(rest, innerProduct(rest, unit), unit);
    const length = norm(rest);
    return length > norm(values) * 1e-7 && basis.push(rest.map((value) => value / length));
  });
}

function norm(values: Float64Array): number {
  return Math.sqrt(innerProduct(values, values));
}
