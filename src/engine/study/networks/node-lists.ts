import {greatest} from "d3-array";
import type {Problem} from "../../errors.js";
import {InputError} from "../../errors.js";
import {type NumericArray, type Variable, isNumeric} from "../../formats/array.js";
import {asStrings} from "../../formats/variables.js";
import {count, problemsOf, quoted, refuse} from "../../problems.js";
import {type NamedEdges, namedEdges} from "./edge-names.js";
import {arePositions, positionsIn, sameLabels} from "./labels.js";

/** The lists that lie beside an array in its file, and that may name its nodes. */
export interface NodeLists {
  /** Labels for so many nodes. With `anyName`, a list need not be named as one of labels is. */
  labels(length: number, anyName: boolean): Promise<string[] | undefined>;
  /** The edges that a list names, for a vector of this length. */
  edges(length: number): Promise<NamedEdges | undefined>;
  /** Warnings of lists that look like labels and could not serve. */
  unused(): string[];
}

const NODE = "(?:roi|node|region|parcel|area|channel|chan)s?";
const OF_NODES = new RegExp(`${NODE}[_. ]?(labels?|names?|list|ids?|codes?|index|indices)?$`, "i");
const LABELS = /(atlas[_.]?|(ref)?row[_.]?|col(umn)?[_.]?)?(labels?|names?)$|columns$/i;
const OF_PEOPLE = /(^|[^a-z])(sub|particip|patient|file|fname|path|scan)|^ids?$/i;

/** A variable's name without the column or row that it is of. */
export const stemOf = (name: string): string => name.replace(/\{[^}]*\}/g, "");

/** Whether each entry is a path, a file's name, or a subject's id as BIDS writes it. */
export function lookLikeScans(list: string[]): boolean {
  return list.every((entry) =>
    /^sub(j|ject)?[-_]?\d|(^|[/\\_])sub-|\.(mat|csv|tsv|txt|np[yz]|nii|gz|1D|h5|gii|netcc|rds|xlsx)$|^([a-z]:|\.*)[/\\]./i.test(
      entry
    )
  );
}

/** A list's entries, or else the problems that keep it from being read. */
export async function tryList(variable: Variable): Promise<{list?: string[]; problems: Problem[]}> {
  try {
    return {list: await asStrings(variable), problems: []};
  } catch (error) {
    return {problems: problemsOf(error).map((problem) => ({...problem, place: `variable ${variable.name}`}))};
  }
}

/** The length of a list of text or of numbers: undefined if it is not known, and 0 for anything else. */
export function listLength(variable: Variable): number | undefined {
  return isNumeric(variable) ? (variable.shape.length === 1 ? variable.shape[0] : 0) : variable.length;
}

export function nodeLists(variables: Variable[], array: NumericArray): NodeLists {
  const others = variables
    .filter(isNumeric)
    .filter(({name, shape}) => name !== array.name && shape.length > 1 && shape.at(-1) === shape.at(-2));
  const ranked = variables.flatMap((variable) => {
    const name = stemOf(variable.name);
    const ending = OF_NODES.exec(name) ?? (OF_PEOPLE.test(name) ? null : LABELS.exec(name));
    if (isNumeric(variable) ? !ending || variable.name === array.name : !ending && OF_PEOPLE.test(name)) return [];
    // QSIRecon keeps several atlases in one file, and starts each name with its atlas.
    const owner = ending ? name.slice(0, ending.index) : name;
    const ours = owner && `${array.name}.`.startsWith(owner);
    if (ending && owner && !ours && others.some((other) => other.name.startsWith(owner))) return [];
    const rank = (ending ? 1e6 : 0) + (isNumeric(variable) ? -1e7 : 0) + (ours ? 2 + owner.length : Number(!owner));
    return {variable, rank, named: Boolean(ending), ofNodes: OF_NODES.test(name)};
  });
  const known = new Map<string, Promise<string[] | undefined>>();

  async function labels(length: number, anyName: boolean): Promise<string[] | undefined> {
    const [usable, problems] = [[], []] as [{name: string; rank: number; list: string[]}[], Problem[]];
    for (const {variable, rank, named, ofNodes} of ranked) {
      const own = listLength(variable);
      // nilearn's lists start with the background, which its matrices leave out.
      if (named ? ![length, length + 1, undefined].includes(own) : !anyName || own !== length) continue;
      const {list: entries, problems: faults} = await tryList(variable);
      if (named || !(variable as {opaque?: boolean}).opaque) problems.push(...faults);
      const list =
        entries?.length === length + 1 && /^(background|unknown)$/i.test(entries[0]) ? entries.slice(1) : entries;
      if (list?.length !== length || lookLikeScans(list)) continue;
      const distinct = new Set(list).size;
      const codes =
        list.every((label) => /^\d+$/.test(label)) &&
        distinct === length &&
        named &&
        (ofNodes || length !== array.shape[0] || array.shape.length < 3) &&
        !arePositions(list);
      if (
        codes ||
        (list.some((label) => isNaN(+label) && label !== "NaN") &&
          (named ? distinct > length / 2 : distinct === length))
      )
        usable.push({name: variable.name, rank, list});
    }
    const best = greatest(usable, ({rank}) => rank);
    if (!best && problems.length) throw new InputError(problems);
    const rival = usable.find(
      ({rank, list}) => rank === best!.rank && !sameLabels(list, best!.list) && positionsIn(list, best!.list)
    );
    if (rival) {
      refuse(
        `The lists ${quoted(best!.name)} and ${quoted(rival.name)} name the same nodes in different orders.`,
        "Keep only the one that is in the order of the networks."
      );
    }
    return best?.list;
  }

  return {
    labels(length, anyName) {
      const key = `${length} ${anyName}`;
      if (!known.has(key)) known.set(key, labels(length, anyName));
      return known.get(key)!;
    },
    async edges(length) {
      for (const variable of variables) {
        if (isNumeric(variable) || variable.length !== length) continue;
        const {list, problems} = await tryList(variable);
        if (!list) throw new InputError(problems);
        const edges = namedEdges(list);
        if (edges) return edges;
      }
    },
    unused: () =>
      ranked
        .filter(
          ({variable, ofNodes}) =>
            ofNodes && !isNumeric(variable) && variable.length! > 2 && !array.shape.includes(variable.length!)
        )
        .slice(0, 1)
        .map(
          ({variable}) =>
            `The file lists ${count(listLength(variable)!, "name")} of nodes, which is not one for each, so they were not used.`
        )
  };
}
