import {greatest, index} from "npm:d3";
import type {Row} from "../../engine/tables/schema.js";
import {type Control, choice} from "../controls.js";
import {type Loaded, rowsOf} from "../data.js";
import type {Weighted} from "../study.js";

/** A scan with its weight. `relative` is its weight among everyone, over an equal share. */
export type WeighedScan = Row<"subjects"> & Row<"weights"> & {relative: number};

/** The scans under each weighting. */
export type Weighed = Record<Weighted, WeighedScan[]>;

/** What every figure of scans needs. */
export interface ScanView {
  groups: string[];
  chosen: string;
  choose(id: string): void;
}

export function weigh(
  subjects: readonly Row<"subjects">[],
  table: Loaded<"weights">,
  weighting: Weighted,
  rank: number
): WeighedScan[] {
  const weights = index(rowsOf<"weights">(table, {weighting, rank}), ({id}) => id);
  return subjects.map((scan) => {
    const row = weights.get(scan.id)!;
    return {...scan, ...row, relative: row.pooled_weight * subjects.length};
  });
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
