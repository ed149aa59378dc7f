import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import {type Weighting, weightings} from "../../engine/tables/schema.js";
import {type Control, choice} from "../controls.js";
import {capitalize} from "../format.js";
import {type Cell, type CellTest, type Correction, FINDINGS_RULE, byEvidence, cellKey, cellName} from "./cell.js";
import type {Choices} from "./tests.js";

/** The edge test compares two groups' averages, so every other contrast has only the subject test. */
export function testControl({kind}: Contrast): Control<Choices["test"]> {
  return choice<Choices["test"]>("test", kind === "difference" ? ["subjects", "edges"] : ["subjects"], {
    label: "Test",
    format: (test) => (test === "edges" ? "Edge" : "Subject")
  });
}

/** Equal weights are always one panel, and a choice of their own only where findings rest on them. */
export function basisControl({weighting}: Manifest): Control<Weighting> {
  const offered = weightings.filter((name) => name !== "uniform" || name === weighting);
  const format = (name: Weighting) => (name === "uniform" ? "Equal" : capitalize(name));
  return choice("weighting", offered, {label: "Weights", value: weighting, format});
}

export function correctionControl(): Control<Correction> {
  return choice<Correction>("correction", ["bh", "by"], {label: "Correction", format: (name) => name.toUpperCase()});
}

export function levelControl(): Control<number> {
  return choice("level", [0.001, 0.01, 0.05, 0.1], {label: "Level", value: FINDINGS_RULE.level});
}

/** Every cell that has two edges or more, whether or not it could be tested. Opens on the strongest evidence. */
export function cellControl(tests: readonly CellTest[], {systems}: Manifest): Control<Cell> {
  const cells = systems.flatMap((a, i) =>
    systems
      .slice(i)
      .filter((b) => (a === b ? a.nodes > 2 : a.nodes * b.nodes > 1))
      .map((b) => ({system_a: a.name, system_b: b.name}))
  );
  return choice<Cell>("cell", cells, {label: "Cell", value: byEvidence(tests)[0], format: cellName, key: cellKey});
}
