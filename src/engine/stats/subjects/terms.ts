import {ascending, mean} from "d3-array";
import {removeAlong} from "./regression.js";

/** What a design needs to know of one scan. */
export interface Participant {
  group: string | null;
  covariates: Record<string, number | string>;
  predictor?: number;
  pair?: string;
}

/** One column of a design, and the participants' column that it came from. */
export interface Term {
  source: string;
  values: Float64Array;
}

/** A value of each scan, averaged into rows. */
export function term(source: string, rows: number[][], value: (scan: number) => number): Term {
  return {source, values: Float64Array.from(rows, (scans) => mean(scans, value)!)};
}

/** A numeric covariate as it is, and a categorical one as an indicator of each level but the first. */
export function covariateTerms(people: readonly Participant[], rows: number[][]): Term[] {
  return Object.entries(people[0].covariates).flatMap(([name, first]) => {
    const value = (scan: number) => people[scan].covariates[name];
    if (typeof first === "number") return term(name, rows, (scan) => +value(scan));
    const levels = [...new Set(rows.flat().map(value))].sort(ascending);
    return levels.slice(1).map((level) => term(name, rows, (scan) => +(value(scan) === level)));
  });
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
  const basis: Float64Array[] = [];
  return terms.every(({values}) => {
    const rest = values.slice();
    for (const unit of basis) removeAlong(rest, unit);
    const length = norm(rest);
    basis.push(rest.map((value) => value / length));
    return length > norm(values) * 1e-7;
  });
}

function norm(values: Float64Array): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
}
