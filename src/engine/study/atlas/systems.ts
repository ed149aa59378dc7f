import {UNASSIGNED} from "./table.js";

const NAMINGS = [
  /^(?:\d+Networks_)?[LR]H_([^_]+)_/i, // Schaefer: 7Networks_LH_Vis_1
  /^networks\.([^.]+)\./, // CONN: networks.DefaultMode.MPFC
  /^(?:[LR]_)?([a-z][a-z-]*)_\d+$/i // Gordon and Power: L_Default_1, Uncertain_1
];

/** The systems that nodes' names spell out, if most do and they gather the nodes into a few. */
export function systemsInNames(names: string[]): string[] | undefined {
  for (const naming of NAMINGS) {
    const systems = names.map((name) => naming.exec(name)?.[1]);
    const found = systems.filter((system) => system !== undefined);
    const distinct = new Set(found);
    const hemispheres = found.every((system) => /^(l|r|lh|rh|left|right)$/i.test(system));
    if (found.length > names.length / 2 && distinct.size > 1 && distinct.size <= found.length / 3 && !hemispheres) {
      return systems.map((system) => system ?? UNASSIGNED);
    }
  }
}
