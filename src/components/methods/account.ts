import type {Row} from "../../engine/tables/schema.js";
import type {Findings} from "../overview/results.js";
import type {ReferenceKey} from "./references.js";

/** What a manuscript's text is written from. */
export interface Account extends Findings {
  subjects: Row<"subjects">[];
  calibration: Row<"calibration">[];
  /** Whether the pooled cohort was large enough to hold people out. */
  heldOut: boolean;
}

/** Gives a work's citation, and adds it to the references. */
export type Cite = (key: ReferenceKey) => string;

/** False where it does not apply. */
export type Sentence = string | false | undefined;

export const isIncomplete = ({missing_nodes, missing_edges}: Row<"subjects">): boolean =>
  missing_nodes + missing_edges > 0;
