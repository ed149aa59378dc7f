import {rollup} from "d3-array";
import type {Notice} from "../../notice.js";
import {count, quoted, refuse} from "../../problems.js";
import {LEAST_MODULE} from "../../stats/modules.js";
import type {Cohort} from "../cohort.js";
import type {Study} from "../settings.js";
import type {Anatomy} from "./anatomy.js";
import {type Hemisphere, MOST_SYSTEMS, UNASSIGNED} from "./node.js";
import {type Atlas, INFERRED_COLUMNS, inferredColumn} from "./table.js";

/** What is known of the nodes, from which their systems may come. */
export interface Clues {
  atlas?: Atlas;
  /** The nodes' names first, then any other list that names them. */
  namings: string[][];
  anatomy?: Anatomy;
  hemispheres?: (Hemisphere | undefined)[];
}

interface Source {
  from: Cohort["systemsFrom"];
  /** Undefined when they are yet to be found. */
  systems?: string[];
  /** The end of "Systems come from". */
  told: string;
}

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

/** Takes systems from the best source that a study has, and says which. */
export function chooseSystems(study: Study, clues: Clues, notices: Notice[]): Pick<Source, "from" | "systems"> {
  const {from, systems, told} = sourceOf(study, clues);
  notices.push({level: "info", text: `Systems come from ${told}.`});
  if (systems && study.communities) {
    const text = "The key communities has no effect, because the systems are named. Remove it, or their column.";
    notices.push({level: "warning", text, key: "communities"});
  }
  const nodes = clues.namings[0].length;
  const most = Math.floor(nodes / LEAST_MODULE);
  if (!systems && study.communities! > most) {
    refuse(
      `${count(nodes)} nodes do not make ${study.communities} communities of at least ${LEAST_MODULE} nodes.`,
      most > 1 ? `Ask for at most ${most}, or leave communities out.` : "Leave communities out.",
      "key communities"
    );
  }
  const sizes = rollup(systems ?? [], ({length}) => length, String).values();
  const single = [...sizes].filter((size) => size === 1).length;
  notices.push(...crowdingNotices(systems ? new Set(systems).size : (study.communities ?? 0), single, from));
  return {from, systems};
}

function sourceOf({system, communities}: Study, clues: Clues): Source {
  const {atlas, namings, anatomy} = clues;
  if (atlas?.systems) {
    return {from: "atlas", systems: atlas.systems, told: `the atlas table's column ${atlas.systemColumn}`};
  }
  if (system) return inferred(system, clues);
  if (!communities) {
    const systems = namings.map(systemsInNames).find(Boolean);
    if (systems) return {from: "names", systems, told: "the names of the nodes"};
    if (anatomy) return inferred("lobe", clues);
  }
  return {from: "communities", told: "the communities of the pooled network, which use no group labels"};
}

/** The systems that `system` asks for, where no table has such a column. */
function inferred(system: string, {anatomy, hemispheres}: Clues): Source {
  const column = inferredColumn(system);
  if (column === "hemisphere" && hemispheres) {
    const systems = hemispheres.map((side) => (side ? {left: "Left", right: "Right"}[side] : UNASSIGNED));
    return {from: "names", systems, told: "the side that each node's name gives"};
  }
  if (!column || !anatomy) {
    refuse(
      `Nothing gives the nodes a ${quoted(system)}, which the study gives as system.`,
      `Give an atlas table with that column in nodes. Only AAL's and Desikan–Killiany's regions have ${INFERRED_COLUMNS.join(", ")} without one.`,
      "key system"
    );
  }
  const sideOf = (i: number) => (column === "lobe" ? undefined : anatomy.hemispheres[i]?.[0].toUpperCase());
  return {
    from: "anatomy",
    systems: anatomy.lobes.map((lobe, i) => (sideOf(i) && lobe !== UNASSIGNED ? `${lobe} ${sideOf(i)}` : lobe)),
    told: `the lobes${column === "lobe" ? "" : " and hemispheres"} of ${anatomy.atlas}'s regions, which the nodes were recognised as. The lobes are model-labelled, by netcohort's own rules on the regions' names, and are not part of the atlas`
  };
}

function crowdingNotices(systems: number, single: number, from: Source["from"]): Notice[] {
  if (systems <= MOST_SYSTEMS && (single < 5 || single <= systems / 2)) return [];
  const singles = single ? `, ${count(single)} of them single nodes` : "";
  const remedy =
    from === "communities" ? "Ask for fewer communities" : "Name a coarser column of an atlas table in system";
  const text = `There are ${count(systems)} systems${singles}: too many to read, and each added cell costs the tests power. ${remedy}.`;
  return [{level: "warning", text, key: from === "communities" ? "communities" : "system"}];
}
