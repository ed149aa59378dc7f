import {greatest, sum} from "npm:d3";
import type {Row} from "../../engine/tables/schema.js";
import {type Control, choice} from "../controls.js";
import {type Loaded, rowsOf} from "../data.js";
import type {LegendEntry} from "../figure.js";
import {scanLegend} from "../people.js";
import type {Weighted} from "../study.js";
import type {Theme} from "../theme.js";

/** A scan with its weight among everyone. `relative` is that over an equal share. */
export type WeighedScan = Row<"subjects"> & {
  weighting: Weighted;
  rank: number;
  pooled_weight: number;
  relative: number;
};

/** The scans under each weighting. */
export type Weighed = Record<Weighted, WeighedScan[]>;

/** What every figure of scans needs. */
export interface ScanView {
  groups: string[];
  chosen?: string;
  choose?(id: string): void;
}

/** Each scan's weights at this rank. */
export function weigh(subjects: readonly Row<"subjects">[], table: Loaded<"residual_weights">, rank: number): Weighed {
  const withWeights = (weighting: Weighted, weights: ArrayLike<number>) => {
    const total = sum(Array.from(weights));
    return subjects.map((scan, i) => {
      const pooled_weight = weights[i] / total;
      return {...scan, weighting, rank, pooled_weight, relative: (weights[i] * subjects.length) / total};
    });
  };
  const trust = subjects.map(({trust}) => trust);
  return {
    residual: withWeights("residual", rowsOf<"residual_weights">(table, {rank})[0].values),
    robust: withWeights("robust", trust)
  };
}

/** The weightings under which some scans count more than others: always the paper's, and at times the robust. */
export function uneven({residual, robust}: Weighed): WeighedScan[][] {
  return robust.some(({relative}) => relative !== robust[0].relative) ? [residual, robust] : [residual];
}

/** People, of whom some may have several scans. */
export function countPeople(scans: readonly Pick<Row<"subjects">, "id" | "pair">[]): number {
  return new Set(scans.map(({id, pair}) => pair ?? id)).size;
}

/** The groups, the ring of a flagged scan, and the frame of the chosen one. */
export function viewLegend(theme: Theme, {groups, chosen}: ScanView, scans: readonly {flag: string}[]): LegendEntry[] {
  const entries = scanLegend(theme, groups, scans);
  return chosen ? [...entries, {label: "Chosen scan", color: theme.chosen, symbol: "outline"}] : entries;
}

/** Opens on the scan that most needs a look. */
export function scanControl(subjects: readonly Row<"subjects">[]): Control<string> {
  const flagged = subjects.filter(({flag}) => flag);
  const flags = new Set(flagged.map(({id}) => id));
  return choice(
    "scan",
    subjects.map(({id}) => id),
    {
      label: "Scan",
      value: greatest(flagged.length > 0 ? flagged : subjects, ({distance}) => distance)?.id,
      format: (id) => (flags.has(id) ? `${id} (flagged)` : id)
    }
  );
}
