import {ALPHA} from "../../engine/tables/schemas/connections.js";

/** A way to correct the connections' p-values for their number. */
export interface Correction {
  key: string;
  label: string;
  column: "p_fwer" | "p_tfnbs" | "q_resampled";
  /** What a survivor has. */
  rule: string;
}

export const corrections: readonly Correction[] = [
  {key: "max-t", label: "Largest t", column: "p_fwer", rule: `family-wise p ≤ ${ALPHA} by the largest |t|`},
  {key: "tfnbs", label: "TFNBS", column: "p_tfnbs", rule: `family-wise p ≤ ${ALPHA} by TFNBS`},
  {key: "fdr", label: "FDR", column: "q_resampled", rule: `q ≤ ${ALPHA} by the false discovery rate`}
];
