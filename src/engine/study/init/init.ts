import {basename} from "pathe";
import type {Files} from "../../files.js";
import {count} from "../../problems.js";
import type {Atlas} from "../atlas/table.js";
import {naturalSort} from "../sheets/values.js";
import {cellsOf} from "./columns.js";
import {draftDesign} from "./design.js";
import {Draft, type DraftOptions, type Guess, line} from "./draft.js";
import {type NetworksOption, findNetworks} from "./networks.js";
import {type FoundTable, atlasesFor, findTables, peopleFor} from "./tables.js";

const ORDERS = [
  ["lower", "12, 13, 23, 14, …, as from nilearn, R's upper.tri or MATLAB's triu"],
  ["upper", "12, 13, 14, … 23, …, as from numpy.triu_indices or squareform"]
];

const SCALES = [
  ["fisher-z", "correlations, to be turned into Fisher z"],
  ["none", "Fisher z already, or anything else to leave as it is"]
];

/** A study file for a folder, as text and as data. */
export interface StudyDraft {
  text: string;
  /** The keys that are left to fill in. */
  open: string[];
  /** In the order of the text. */
  guesses: Guess[];
}

/** Looks at a folder of data, whose path is absolute, and drafts its study file. */
export async function draftStudy(files: Files, folder: string, answers?: DraftOptions): Promise<StudyDraft> {
  const ignore = ["**/node_modules/**", "**/figures/**", "**/sourcedata/**"];
  const names = naturalSort(files.glob(folder, "**", {ignore, deep: 8}));
  const tables = await findTables(files, folder, names);
  const idLists = tables.flatMap(({table, idColumns}) => idColumns.map((column) => cellsOf(table, column)));
  const options = await findNetworks(files, folder, names, idLists.slice(0, 4));

  const draft = new Draft(answers).explain("The report's title.").set("title", basename(folder) || "Study");
  draft.explain("Where the networks are: a pattern with {id} and *, or one file that holds everyone.");
  if (options.length) await draftCohort(files, draft, folder, options, tables);
  else {
    draft.note("None were found here.").mark("networks").offer("input", "matrix");
    draft
      .explain("A table with a row for each person, and its column of groups.")
      .offer("participants", undefined, "participants.tsv")
      .offer("group", undefined);
  }
  draft.explain("The rank that the pages open on: a number, or auto.").offer("rank", "auto");
  const {text, guesses} = draft;
  return {text, open: guesses.filter(({state}) => state === "open").map(({key}) => key), guesses};
}

async function draftCohort(
  files: Files,
  draft: Draft,
  folder: string,
  options: NetworksOption[],
  tables: FoundTable[]
): Promise<void> {
  const onePattern = options.every(({pattern}) => pattern === options[0].pattern);
  const chosen = await draft.choose({
    key: "networks",
    question: "Which networks are to be analysed?",
    likely: options,
    toChoice: ({pattern, variable, input, people, nodes}) => {
      const keys = [!onePattern && line("networks", pattern), variable && line("variable", variable)].filter(Boolean);
      const description = `${keys.join(" with ")} (${input}, ${count(people)} people, ${nodes} nodes)`;
      return {keys: {networks: pattern, variable, input}, description};
    }
  });
  const networks = chosen ?? options[0];
  const people = await peopleFor(files, folder, networks, tables);
  const byPosition = people.length > 0 && people[0].idColumn === undefined;
  if (chosen || onePattern)
    draft.set("networks", byPosition ? networks.pattern.replaceAll("{id}", "*") : networks.pattern);
  else draft.mark("networks");
  if (chosen?.variable) draft.set("variable", chosen.variable);
  else if (!chosen && onePattern) draft.mark("variable");
  await draftReading(draft, networks, chosen ? [chosen] : options);

  draft.explain("A table with a row for each person, and its column of ids.");
  const table = people.length
    ? await draft.choose({
        key: "participants",
        question: "Which table describes the people?",
        likely: people,
        toChoice: ({file}) => ({keys: {participants: file}, description: file})
      })
    : null;
  if (table === null)
    draft
      .note("None was found that matches the scans.")
      .offer("participants", undefined, "participants.tsv")
      .offer("group", undefined);
  else if (!table) draft.mark("participants").offer("group", undefined);
  else {
    draft.set("participants", table.file);
    const id = table.idColumn !== undefined && table.table.columns[table.idColumn];
    if (id) draft.set("id", id);
    if (byPosition || networks.paths.length === 1)
      draft.note("Unless the scans have ids, its rows must be in their order.");
    await draftDesign(draft, table);
  }

  draft.explain("The atlas table, with a row for each node, and its column of systems.");
  const settled = chosen || options.every(({nodes}) => nodes === networks.nodes);
  const atlases = [];
  for (const option of settled ? [networks] : options)
    atlases.push(...(await atlasesFor(files, option, tables, table?.file)));
  if (settled && atlases.length) return draftAtlas(draft, atlases);
  draft.note("Without it, systems come from the nodes' names, or else from communities.");
  draft.offer("nodes", atlases[0]?.file, "nodes.tsv");
}

/** While the networks are undecided, only what all of the `options` share can be set. */
async function draftReading(draft: Draft, networks: NetworksOption, options: NetworksOption[]): Promise<void> {
  const put = (key: string, valueOf: (option: NetworksOption) => string) => {
    if (options.every((option) => valueOf(option) === valueOf(networks))) draft.set(key, valueOf(networks));
    else draft.note("This depends on the choice of networks.").mark(key);
  };
  put("input", ({input}) => input);
  if (networks.order === "full") draft.set("order", "full");
  else if (networks.order) {
    const order = await draft.choose({
      key: "order",
      question: "In which order are the edges of a vector?",
      likely: ORDERS,
      toChoice: (order) => ({keys: {order: order[0]}, description: order.join(": ")})
    });
    if (order) draft.set("order", order[0]);
    else draft.mark("order");
  }
  const {why, doubtful} = transformOf(networks);
  draft.explain("fisher-z for correlations, log1p for counts such as streamlines, or none.");
  const answer =
    doubtful && options.length === 1
      ? await draft.answer({
          key: "transform",
          question: "What are the values?",
          likely: SCALES,
          toChoice: ([transform, description]) => ({keys: {transform}, description})
        })
      : undefined;
  if (answer !== undefined) return void draft.set("transform", answer[0]);
  draft.note(why);
  put("transform", (option) => transformOf(option).name);
}

function transformOf({summary: {scale, min, max}}: NetworksOption): {name: string; why: string; doubtful?: boolean} {
  if (scale === "r" && min > -1 && max < 1) return {name: "fisher-z", why: "These are correlations."};
  if (scale === "z") return {name: "none", why: "These are Fisher z already."};
  const range = `One scan's edges run from ${+min.toPrecision(3)} to ${+max.toPrecision(3)}`;
  if (min >= 0 && max >= 100) return {name: "log1p", why: `${range}, as counts do.`};
  if (min > -1 && max < 1) {
    return {name: "none", why: `${range}. If they are plain correlations, change this to fisher-z.`, doubtful: true};
  }
  return {name: "none", why: `${range}, which does not show what they are.`};
}

async function draftAtlas(draft: Draft, atlases: (Atlas & {file: string})[]): Promise<void> {
  const atlas = await draft.choose({
    key: "nodes",
    question: "Which table describes the nodes?",
    likely: atlases,
    toChoice: ({file}) => ({keys: {nodes: file}, description: file})
  });
  if (!atlas) return void draft.mark("nodes");
  draft.set("nodes", atlas.file);
  const {table, systemColumn} = atlas;
  const coarse = table.columns.filter((name, j) => {
    const levels = new Set(cellsOf(table, j)).size;
    return name && levels > 1 && levels <= table.rows.length / 3 && !/^(mni_?)?[xyzras]$|hemi|side|colou?r/i.test(name);
  });
  if (!systemColumn && !coarse.length) return void draft.offer("system", undefined);
  const system =
    systemColumn ??
    (await draft.choose({
      key: "system",
      question: "Which column holds the systems?",
      likely: coarse,
      toChoice: (system) => ({keys: {system}, description: system})
    }));
  if (system) draft.set("system", system);
  else draft.mark("system");
}
