import {relative} from "pathe";
import type {Problem} from "../../errors.js";
import type {Notice} from "../../notice.js";
import {listed, quoted} from "../../problems.js";
import type {Cohort, Person} from "../cohort.js";
import type {Study} from "../settings.js";
import {isBlank} from "../sheets/values.js";
import {farValueNotices} from "./codes.js";
import {type Reading, cellsOf, isCategorical, readColumn} from "./columns.js";
import {dependenceCaveats, tieOf} from "./dependence.js";
import {assignLevels, levelsOf} from "./groups.js";
import {keepComplete} from "./incomplete.js";
import {labelsInUse} from "./labels.js";
import type {NamedColumn, Participants} from "./participants.js";
import type {Entry} from "./roster.js";
import {type Trait, roleOf, undeclaredTraits} from "./traits.js";

type Enrolment = Pick<Cohort, "people" | "sources" | "groups" | "moderatorLevels" | "traits" | "labels">;

interface Member extends Required<Entry> {
  group: string | null;
  moderator?: string;
}

type Members = Omit<Reading, "entries"> & {entries: Member[]};

/** Decides who of those with a scan is in the analysis, and reads what the participants table says of them. */
export function enrolPeople(
  study: Study,
  roster: Entry[],
  participants: Participants | undefined,
  notices: Notice[],
  problems: Problem[]
): Enrolment {
  const pathsOf = (entries: Entry[]) =>
    entries.flatMap(({source}) => (source.member === undefined ? relative(study.folder, source.path) : []));
  if (!participants) {
    const people = roster.map(({id}) => ({id, group: null, covariates: {}}));
    notices.push(...dependenceCaveats(people, [], pathsOf(roster)));
    return {
      people,
      sources: roster.map(({source}) => source),
      groups: [],
      traits: [],
      labels: {columns: {}, levels: {}}
    };
  }

  const {table, named, others} = participants;
  const everyone = roster.map(({id, source, row}) => ({id, source, row: row!, group: null}));
  const {reading, groups, moderatorLevels} = chooseMembers(
    {study, table, labels: participants.labels, entries: everyone, notices, problems},
    named
  );
  const {entries} = reading;

  const columns = named
    .filter(({key}) => key !== "group")
    .map((column) => {
      const isAssigned = column.key === "moderator" && moderatorLevels;
      return {...column, values: isAssigned ? entries.map(({moderator}) => moderator!) : readColumn(reading, column)};
    });
  const covariates = columns.filter(({key}) => key === "covariates");
  const fields = columns.filter(({key}) => key !== "covariates");
  const people = entries.map(({id, group}, s): Person => ({
    id,
    group,
    covariates: Object.fromEntries(covariates.map(({name, values}) => [name, values[s]])),
    ...Object.fromEntries(fields.map(({key, values}) => [key, values[s]]))
  }));

  checkFamilies(study, people, problems);

  const rest = others.map((column) => ({name: column.name, cells: cellsOf(reading, column)}));
  const declared = declaredTraits(study, columns, moderatorLevels);
  const traits = [...declared, ...undeclaredTraits(study, declared, rest)];
  const labels = labelsInUse(study, participants.labels, groups, traits);
  const ids = people.map(({id}) => id);
  const grouping = {name: study.group ?? "", values: people.map(({group}) => group), levels: groups, adjusted: true};
  for (const trait of [grouping, ...traits]) notices.push(...farValueNotices(trait, ids, labels));
  notices.push(...dependenceCaveats(people, rest, pathsOf(entries), participants.labels));
  const sources = entries.map(({source}) => source);
  return {people, sources, groups, ...(moderatorLevels && {moderatorLevels}), traits, labels};
}

/** Keeps those who are in a group and at a level of the moderator that are compared, and have what the design needs. */
function chooseMembers(reading: Members, named: NamedColumn[]) {
  const [group, moderator] = ["group", "moderator"].map((key) => named.find((column) => column.key === key));
  const keep = (entries: Member[]) => (reading = {...reading, entries});

  const grouping = group && assignLevels(reading, group);
  if (grouping) {
    const {assigned} = grouping;
    keep(reading.entries.flatMap((entry, i) => (assigned[i] === undefined ? [] : {...entry, group: assigned[i]})));
  }
  // What there is to say of a slope is said when it is read.
  const notices: Notice[] = [];
  const moderation = moderator && isCategorical({...reading, notices}, moderator) && assignLevels(reading, moderator);
  if (moderation) {
    const cells = cellsOf(reading, moderator);
    const entries = reading.entries.map((entry, i) => ({...entry, moderator: moderation.assigned[i] ?? ""}));
    keep(entries.filter(({moderator}, i) => moderator || isBlank(cells[i])));
    reading.notices.push(...notices);
  }
  const needed = named.filter(({key}) => key !== "group" && key !== "motion");
  const groupOf = reading.entries.map(({group}) => group);
  const complete = keepComplete(reading, needed, groupOf);
  keep(reading.entries.filter((_, i) => complete[i]));

  const held = new Set(reading.entries.map(({moderator}) => moderator));
  for (const level of moderation ? moderation.levels.filter((level) => !held.has(level)) : []) {
    const cause = `Everyone whose ${moderator!.name} is ${quoted(level)} lacks a value that the design needs.`;
    const remedy = "Fill the values in, or list the other levels in moderator_levels.";
    if (complete.includes(false)) reading.problems.push({key: "incomplete", cause, remedy});
  }
  return {reading, groups: grouping?.levels ?? [], moderatorLevels: moderation ? moderation.levels : undefined};
}

function checkFamilies({pair, family}: Study, people: Person[], problems: Problem[]): void {
  const tied = people.filter((person) => person.pair && person.family);
  const families = new Map(tied.map((person) => [person.pair, person.family]));
  const torn = new Set(tied.flatMap((person) => (families.get(person.pair) === person.family ? [] : person.pair!)));
  if (!torn.size) return;
  const cause = `By the columns ${pair} and ${family}, the scans of ${listed([...torn])} are in more than one family.`;
  problems.push({key: "family", cause, remedy: "Give all of a person's scans the same family."});
}

/** Each column of the design once, though it be named as a covariate and as motion. */
function declaredTraits(
  study: Study,
  columns: (NamedColumn & {values: string[] | number[]})[],
  moderatorLevels?: string[]
): Trait[] {
  const traits = new Map<number, Trait>();
  for (const {name, key, index, values} of columns) {
    if (key === "group" || key === "pair" || key === "family") continue;
    const role = key === "site" || key === "motion" ? key : roleOf(name);
    const known = traits.get(index);
    if (known) {
      known.role = role ?? known.role;
    } else if (typeof values[0] === "string") {
      const levels = (key === "moderator" && moderatorLevels) || levelsOf(values as string[]);
      const isId = [study.id, study.pair, study.family].includes(name) || (tieOf(name) && levels.length > 3);
      traits.set(index, {name, key, role, adjusted: true, values, levels, identifies: Boolean(isId)});
    } else {
      const numbers = (values as number[]).map((value) => (isNaN(value) ? null : value));
      traits.set(index, {name, key, role, adjusted: key !== "motion", values: numbers});
    }
  }
  return [...traits.values()].map(asCodes);
}

/** A slope over two codes, as of sex coded 1 and 2, is the same model as two categories, and is described as them. */
function asCodes(trait: Trait): Trait {
  const {key, role, values, levels} = trait;
  const distinct = [...new Set(values)];
  const isCoded = !levels && key === "covariates" && role !== "age" && role !== "motion" && distinct.length <= 2;
  if (!isCoded || !distinct.every(Number.isInteger)) return trait;
  return {...trait, values: values.map(String), levels: levelsOf(distinct.map(String))};
}
