/** Rows of one person or one family that are taken as independent give false findings, and no shuffle shows it. */

import {group, range, sum} from "d3-array";
import type {Notice} from "../../notice.js";
import {count, listed} from "../../problems.js";
import {type Labels, columnLabel} from "../../tables/labels.js";
import type {Person} from "../cohort.js";
import {columnKey} from "../sheets/table.js";
import {isBlank, levelKey} from "../sheets/values.js";

const ID = "(id|no|nr|num|number|code|name|label|key|guid)?$";
const TIES = {
  pair: new RegExp(
    `^((src|bids|study|original|orig)?(participant|subject|subj|sub|person|individual|patient|child|animal|mouse|rat)|rid|ptid|pid|iid|eid|guid|id)${ID}`
  ),
  family: new RegExp(
    `^((rel)?(family|fam|pedigree|kinship|household|sibship|sibling|sib|twin|twinpair|pair|dyad|couple|litter|dam|mother|father|parent)|fid)${ID}`
  )
};

/** What tells one of a person's scans from another at the end of an id, or as a BIDS entity. */
const OCCASION =
  /[_-](ses|session|run|visit|wave|tp|timepoint|scan)[-_]?\d+[a-z]?(?![a-z\d])|_(ses|run|task|acq|dir)-[a-z\d]+|[_-](pre|post|baseline|bl|follow-?up|fu\d*|test|retest|[tv]\d)$/gi;

/** The key of the study file that a column with this heading looks meant for. */
export function tieOf(heading: string): keyof typeof TIES | undefined {
  return (["pair", "family"] as const).find((key) => TIES[key].test(columnKey(heading)));
}

/** Caveats of rows that a column, or their ids or paths, show to belong together when the study does not say so. */
export function dependenceCaveats(
  people: readonly Pick<Person, "id" | "pair" | "family">[],
  others: {name: string; cells: string[]}[],
  paths: string[] = [],
  labels?: Labels
): Notice[] {
  // Each finding is taken as declared from then on, so that two signs of one tie give one caveat.
  const units = people.map(({family, pair}, s) => (family === undefined ? (pair ?? s) : `family ${family}`));
  const tie = (keys: (string | undefined)[]) => {
    const known = range(people.length).filter((s) => keys[s] !== undefined);
    const tied = [...group(known, (s) => keys[s]).values()].filter((own) =>
      own.some((s) => units[s] !== units[own[0]])
    );
    for (const own of tied) for (const s of own) units[s] = units[own[0]];
    return tied;
  };
  const caveats: Notice[] = [];
  const tell = (key: keyof typeof TIES, sign: string, tied: number[][], advice: string, detail?: string) => {
    if (!tied.length) return;
    const sets = key === "pair" ? count(tied.length, "person", "people") : count(tied.length, "family", "families");
    const scans = count(sum(tied, ({length}) => length));
    const text = `By ${sign}, ${scans} scans come from only ${sets}. They are counted and tested as independent, so the p-values may be wrong and findings may be false.`;
    caveats.push({level: "warning", caveat: true, key, text, advice, ...(detail && {detail})});
  };
  const tellOfColumns = (key: keyof typeof TIES) => {
    for (const {name, cells} of others.filter(({name, cells}) => tieOf(name) === key && holdsIds(cells))) {
      // Pedigree files write 0 for an unknown parent.
      const unknown = /mother|father|parent/i.test(name) && "0";
      const tied = tie(cells.map((cell) => (isBlank(cell) || cell === unknown ? undefined : levelKey(cell))));
      const meaning = key === "pair" ? "which scans are of one person" : "who is related";
      tell(key, `the column ${columnLabel(labels, name)}`, tied, `If it says ${meaning}, add ${key}: ${name}.`);
    }
  };

  tellOfColumns("pair");
  const advice =
    "Add a column that says whose each scan is, and name it in pair. Or give each person one row, and set runs: average.";
  for (const [sign, keys] of [
    ["the runs or sessions in their ids", people.map(({id}) => id.replace(OCCASION, "").toLowerCase())],
    ["the sub- labels of their files", paths.map((path) => /.*?(?<![a-z\d])sub-[a-z\d]+/i.exec(path)?.[0])]
  ] as const) {
    // One label for everyone is that of a folder, not of a person.
    const tied = new Set(keys).size > 1 ? tie(keys) : [];
    tell(
      "pair",
      sign,
      tied,
      advice,
      tied[0] &&
        `Such as ${listed(
          tied[0].map((s) => people[s].id),
          3
        )}.`
    );
  }
  tellOfColumns("family");
  return caveats;
}

/** A column `twin` or `patient` of yes and no says what someone is, not whom they go with. */
function holdsIds(cells: string[]): boolean {
  const given = cells.filter((cell) => !isBlank(cell));
  const distinct = new Set(given.map(levelKey)).size;
  return distinct > 3 && (distinct > 6 || distinct >= given.length / 8);
}
