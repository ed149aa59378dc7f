/** What the form asks, as data: a study in, its fields out. */
import type {Column} from "../engine/study/init/columns.js";
import type {Choice, Keys, Value} from "../engine/study/init/draft.js";
import {FILL_IN} from "../engine/study/study-file.js";
import type {StudyInProgress} from "./study.js";
import {listOf} from "./study-text.js";

export type Field = {
  /** The key of the study file that it sets. */
  key: string;
  label: string;
  help?: string;
  /** Other keys whose problems belong beside it. */
  covers?: string[];
} & (
  | {kind: "one"; choices: Choice[]; /** -1 while it is still to be chosen. */ chosen: number}
  | {kind: "some"; options: {name: string; note?: string}[]; chosen: string[]}
  | {kind: "text"; value: string; isList?: boolean}
  | {kind: "names"; codes: string[]; names: Record<string, string>}
);

export interface Section {
  title: string;
  /** Whether it may be folded away while nothing in it is set. */
  optional?: boolean;
  fields: Field[];
}

type Heading = Pick<Field, "key" | "label" | "help" | "covers">;

const TRANSFORMS = {
  "fisher-z": "Correlations: turn them into Fisher z",
  log1p: "Counts, such as streamlines: take log(1 + x)",
  none: "Fisher z already, or anything else: leave them"
};

const ORDERS = {
  lower: "12, 13, 23, 14, …: nilearn, R's upper.tri, MATLAB's triu",
  upper: "12, 13, 14, …, 23, …: numpy.triu_indices, squareform",
  full: "The whole matrix: FSLNets"
};

const RUNS = {refuse: "Are a mistake", average: "Are averaged"};

const INCOMPLETE = {refuse: "Stops the analysis", exclude: "Is left out, and the report says so"};

/** Each with the kinds of column that suit it. */
const DESIGN: [Heading, Column["kind"][]][] = [
  [
    {key: "site", label: "Site or scanner", help: "Adjusted for, with an estimate for each site."},
    ["categories", "codes"]
  ],
  [
    {key: "pair", label: "Same person", help: "For people who were scanned more than once."},
    ["categories", "codes", "numbers", "text"]
  ],
  [{key: "family", label: "Family", help: "For twins and siblings."}, ["categories", "codes", "numbers", "text"]],
  [{key: "predictor", label: "A measure to test", help: "Such as age or a symptom score."}, ["numbers", "codes"]],
  [
    {
      key: "moderator",
      label: "The effect may depend on",
      help: "Such as visit, age or sex.",
      covers: ["moderator_levels"]
    },
    ["categories", "codes", "numbers"]
  ],
  [
    {key: "motion", label: "Head motion", help: "Shown against each scan's weight. To adjust for it, tick it above."},
    ["numbers"]
  ]
];

export function sectionsOf({keys = {}, guesses, columns}: StudyInProgress): Section[] {
  const one = (heading: Heading, offered: Choice[], usual?: string): Field => {
    const value = keys[heading.key] ?? usual;
    const agrees = (choice: Choice) =>
      Object.entries(choice.keys).every(([key, own]) =>
        same(own, key === heading.key ? value : (keys[key] ?? (key === "variable" ? undefined : own)))
      );
    const written = {keys: {[heading.key]: value}, description: listOf(value).join(", ") || "None"};
    const choices = value === FILL_IN || offered.some(agrees) ? offered : [written, ...offered];
    return {...heading, kind: "one", choices, chosen: choices.findIndex(agrees)};
  };
  const among = (heading: Heading, descriptions: Record<string, string>, usual?: string) =>
    one(
      heading,
      Object.entries(descriptions).map(([value, description]) => ({keys: {[heading.key]: value}, description})),
      usual
    );
  const file = (heading: Heading, none?: string) => {
    const found = (guesses.get(heading.key)?.choices ?? []).filter(({keys}) => keys[heading.key] !== undefined);
    return one(heading, none ? [...found, {keys: {[heading.key]: undefined}, description: none}] : found);
  };
  const column = (heading: Heading, from: Column[], none = "None") =>
    one(heading, [
      {keys: {[heading.key]: undefined}, description: none},
      ...from.map((column) => ({
        keys: {[heading.key]: column.name},
        description: `${column.name} (${describe(column)})`
      }))
    ]);
  const people = (...kinds: Column["kind"][]) =>
    columns.participants.filter(({name, kind}) => kinds.includes(kind) && name !== (keys.id ?? "participant_id"));
  const when = (condition: unknown, ...fields: Field[]) => (condition ? fields : []);
  const hasTable = keys.participants !== undefined && keys.participants !== FILL_IN;

  const sections: Section[] = [
    {
      title: "The scans",
      fields: [
        file({key: "networks", label: "Files", covers: ["input", "variable", "measure", "symmetrize", "diagonal"]}),
        ...when(keys.input === "vectors", among({key: "order", label: "Order of the edges"}, ORDERS)),
        among({key: "transform", label: "The values are"}, TRANSFORMS, "none"),
        ...when(
          keys.runs ?? guesses.get("runs"),
          among({key: "runs", label: "Several runs of one person"}, RUNS, "refuse")
        )
      ]
    },
    {
      title: "The people",
      fields: [
        file({key: "participants", label: "Participants table", covers: ["missing"]}, "None: one group of everyone"),
        ...when(
          hasTable,
          column(
            {key: "id", label: "Ids"},
            columns.participants.filter(({kind}) => kind === "text" || kind === "numbers"),
            "The usual column, or else the order of the rows"
          ),
          column({key: "group", label: "Groups"}, people("categories", "codes"), "None: one group of everyone"),
          ...groupFields(keys, columns.participants, one),
          {
            key: "covariates",
            label: "Adjust for",
            covers: ["categorical", "continuous"],
            kind: "some",
            options: people("categories", "codes", "numbers").flatMap((column) =>
              column.name === keys.group ? [] : {name: column.name, note: describe(column)}
            ),
            chosen: listOf(keys.covariates)
          }
        ),
        {
          key: "exclude",
          label: "Leave out",
          help: "Ids, with commas between them.",
          kind: "text",
          value: listOf(keys.exclude).join(", "),
          isList: true
        }
      ]
    },
    {
      title: "The design: sites, repeated scans, families and more",
      optional: true,
      fields: when(
        hasTable,
        ...DESIGN.map(([heading, kinds]) => column(heading, people(...kinds))),
        among({key: "incomplete", label: "Someone who lacks a value"}, INCOMPLETE, "refuse")
      )
    },
    {
      title: "The atlas",
      fields: [
        file({key: "nodes", label: "Table of the nodes", covers: ["communities"]}, "None: find systems from the scans"),
        ...when(
          keys.nodes,
          column(
            {key: "system", label: "Systems"},
            columns.nodes.filter(({levels}) => levels.length > 1),
            "The usual column, or else find them"
          )
        ),
        ...when(
          keys.atlas ?? guesses.get("atlas")?.choices.length,
          file({key: "atlas", label: "Image of the parcels"}, "None")
        )
      ]
    },
    {title: "The report", fields: [{key: "title", label: "Title", kind: "text", value: String(keys.title ?? "")}]}
  ];
  return sections.filter(({fields}) => fields.length > 0);
}

function groupFields(keys: Keys, columns: Column[], one: (heading: Heading, offered: Choice[]) => Field): Field[] {
  const levels = columns.find(({name}) => name === keys.group)?.levels.map(({level}) => level) ?? [];
  if (levels.length === 0) return [];
  const compared = keys.compare && keys.compare !== FILL_IN ? listOf(keys.compare) : levels;
  const labels = (typeof keys.labels === "object" ? keys.labels : {}) as Record<string, string>;
  const choices = compared.map((level) => {
    const compare = [...new Set([level, ...compared])];
    return {
      keys: {compare},
      description: `${labels[level] ?? level}, against ${compare
        .slice(1)
        .map((other) => labels[other] ?? other)
        .join(" and ")}`
    };
  });
  const reference = one({key: "compare", label: "Reference group"}, choices);
  const isCoded = compared.every((level) => /^(-?[\d.]+|\p{L})$/u.test(level));
  return isCoded
    ? [
        reference,
        {key: "labels", label: "Names of the groups", kind: "names", codes: compared.toSorted(), names: labels}
      ]
    : [reference];
}

function describe({kind, levels, distinct}: Column): string {
  if (kind === "numbers") return "numbers";
  return levels.length > 0 && levels.length <= 4 ? levels.map(({level}) => level).join(", ") : `${distinct} values`;
}

const same = (a?: Value, b?: Value) => JSON.stringify(listOf(a)) === JSON.stringify(listOf(b));
