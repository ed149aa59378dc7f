import {basename, dirname, join, resolve} from "pathe";
import * as v from "valibot";
import {LineCounter, isMap, parseDocument} from "yaml";
import type {Files} from "../files.js";
import {InputError, type Problem} from "../errors.js";
import {readWhole} from "../formats/bytes.js";
import {decodeText, isUtf8, narrow} from "../formats/encoding.js";
import {inFile, quoted, refuse} from "../problems.js";
import {hasWildcards} from "./file-pattern.js";
import {type Key, findConflicts, needsParticipants, withDistinctColumns} from "./key-rules.js";
import {suggest} from "./suggest.js";
import type {Study} from "./settings.js";

/** What `init` writes where it cannot know the value. */
export const FILL_IN = "FILL_IN";

const text = v.pipe(v.string(), v.trim(), v.nonEmpty());
const path = v.pipe(text, v.transform(forwardSlashes));
const whole = (least: number, most: number) =>
  v.pipe(text, v.digits(), v.transform(Number), v.minValue(least), v.maxValue(most));
const choice = <const T extends string[]>(...options: T) => v.pipe(text, v.toLowerCase(), v.picklist(options));
const list = <T extends v.GenericSchema>(item: T) => v.pipe(v.unknown(), v.transform(toList), v.array(item));
const flag = v.pipe(
  choice("true", "false", "yes", "no"),
  v.transform((word) => word === "true" || word === "yes")
);
const sweep = v.pipe(
  v.strictTuple([whole(1, 10_000), whole(1, 10_000)]),
  v.check(([first, last]) => first <= last)
);

/** Each key's schema, and what it takes in words. */
const KEYS = {
  title: [text, "some text"],
  networks: [path, 'a path or a pattern, such as "matrices/{id}.csv" in quotes'],
  input: [
    choice("matrix", "timeseries", "edgelist", "stack", "vectors"),
    "matrix, timeseries, edgelist, stack or vectors"
  ],
  variable: [text, "the name of an array"],
  order: [choice("lower", "upper", "full"), "lower, upper or full"],
  transform: [choice("none", "fisher-z", "log1p"), "none, fisher-z or log1p"],
  diagonal: [choice("zero", "keep"), "zero or keep"],
  symmetrize: [flag, "true or false"],
  runs: [choice("refuse", "average"), "refuse or average"],
  measure: [choice("correlation", "partial"), "correlation or partial"],
  participants: [path, "the path of a table"],
  id: [text, "the name of one column"],
  group: [text, "the name of one column"],
  compare: [list(text), "a list of groups, such as [control, patient]"],
  covariates: [list(text), "a list of columns, such as [age, site]"],
  categorical: [list(text), "a list of covariates, such as [site]"],
  continuous: [list(text), "a list of covariates, such as [age]"],
  predictor: [text, "the name of one column"],
  pair: [text, "the name of one column"],
  motion: [text, "the name of one column"],
  site: [text, "the name of one column"],
  family: [text, "the name of one column"],
  moderator: [text, "the name of one column"],
  moderator_levels: [list(text), "a list of its levels, reference first, such as [pre, post]"],
  incomplete: [choice("refuse", "exclude"), "refuse or exclude"],
  missing: [list(text), "a list of codes, such as [777, 999]"],
  labels: [
    v.record(text, v.union([text, v.record(text, text)])),
    "names for codes and columns, such as {1: autism, SITE_ID: site}"
  ],
  weighting: [choice("robust", "uniform", "residual"), "robust, uniform or residual"],
  primary: [
    choice("cells", "connections", "subnetworks", "nodes", "global"),
    "cells, connections, subnetworks, nodes or global"
  ],
  threshold: [
    v.pipe(
      list(v.pipe(text, v.decimal(), v.transform(Number), v.gtValue(0))),
      v.transform((values) => [...new Set(values)])
    ),
    "a t above 0, or a list such as [3.1, 2.5]"
  ],
  variance: [choice("unequal", "equal"), "unequal or equal"],
  permutations: [whole(99, 1_000_000), "a whole number from 99 to 1000000"],
  exclude: [list(text), "a list of ids, such as [sub-07, sub-12]"],
  nodes: [path, "the path of a table"],
  system: [text, "the name of one column"],
  atlas: [path, "the path of a NIfTI image"],
  communities: [whole(2, 1000), "a whole number from 2 to 1000"],
  rank: [v.union([choice("auto"), whole(1, 10_000)]), "auto or a whole number from 1"],
  ranks: [sweep, "a first and a last rank, such as [2, 20]"],
  seed: [whole(0, 2 ** 32 - 1), "a whole number from 0 to 4294967295"],
  shuffles: [whole(0, 100_000), "a whole number from 0 to 100000"],
  synthetic: [flag, "true or false"],
  omit: [
    list(choice("simulation", "scans", "balance", "connections", "denoised")),
    "a list of any of simulation, scans, balance, connections and denoised"
  ],
  pages: [list(path), "a list of Markdown files, such as [notes.md]"]
} satisfies {[K in Key]: [v.GenericSchema<unknown, Study[K]> | v.GenericSchema<never, Study[K]>, string]};

export const STUDY_KEYS = Object.keys(KEYS);

/** Reads a study file, or the `study.yaml` of a folder. */
export async function readStudy(files: Files, path: string): Promise<Study> {
  const file = await inFile(resolve(path), () => locate(files, resolve(path)));
  const folder = dirname(file);
  return withDistinctColumns({
    files,
    file,
    folder,
    title: basename(folder),
    input: "matrix",
    transform: "none",
    diagonal: "zero",
    symmetrize: false,
    id: "participant_id",
    covariates: [],
    categorical: [],
    continuous: [],
    exclude: [],
    runs: "refuse",
    measure: "correlation",
    incomplete: "refuse",
    missing: [],
    labels: {},
    weighting: "robust",
    primary: "cells",
    threshold: [3.1],
    variance: "unequal",
    rank: "auto",
    seed: 1,
    shuffles: 200,
    synthetic: false,
    omit: [],
    pages: [],
    ...(await inFile(file, () => validate(parse(decode(readWhole(files, file))))))
  });
}

function locate(files: Files, path: string): string {
  if (!files.stat(path)?.isFolder) return path;
  const candidates = ["study.yaml", "study.yml"].map((name) => join(path, name));
  return (
    candidates.find((file) => files.stat(file)) ??
    refuse("This folder has no study.yaml.", "Run netcohort init on it to write one.")
  );
}

/** Western text has its accents one or two at a time. Longer runs are of a code page that cannot be told. */
function decode(bytes: Uint8Array): string {
  const text = decodeText(bytes);
  const foreign = isUtf8(narrow(bytes)) ? -1 : text.split("\n").findIndex((line) => /^[^#]*\P{ASCII}{3}/u.test(line));
  if (foreign >= 0) refuse("This text is not Unicode.", "Save the file as UTF-8.", `line ${foreign + 1}`);
  return text;
}

interface Entry {
  key: string;
  value: unknown;
  line: number;
}

/** The failsafe schema leaves every scalar as text, so that `007` stays an id and `no` a group. */
function parse(source: string): Entry[] {
  const lineCounter = new LineCounter();
  const options = {schema: "failsafe", lineCounter, prettyErrors: false, logLevel: "error"} as const;
  const document = parseDocument(source.replace(/\r\n?/g, "\n").replaceAll("\u00a0", " "), options);
  const [error] = document.errors;
  if (error) {
    const remedy =
      error.code === "DUPLICATE_KEY"
        ? "Give each key once."
        : `Write key: value on each line, unindented. Put single quotes around a value that starts with { or *, or holds ": ".`;
    refuse(`This is not valid YAML: ${error.message}.`, remedy, `line ${lineCounter.linePos(error.pos[0]).line}`);
  }
  if (!isMap(document.contents)) {
    refuse("This is not a study file, which has lines of key: value.", "Run netcohort init to write one.");
  }
  return document.contents.items.map(({key, value}) => {
    const {line} = lineCounter.linePos(key?.range[0] ?? 0);
    try {
      const blank = value === null || /^(~|null)$/.test(String(value));
      return {key: String(key), value: blank ? "" : value.toJS(document), line};
    } catch {
      refuse("A value that starts with * is a reference in YAML.", "Put quotes around it.", `line ${line}`);
    }
  });
}

function validate(entries: Entry[]): Partial<Study> & Pick<Study, "networks"> {
  const problems: Problem[] = [];
  const settings: Partial<Study> = {};
  const given = new Set(entries.filter(({value}) => !/^(""|\[\])$/.test(JSON.stringify(value))).map(({key}) => key));
  const lines = new Map(entries.map(({key, line}) => [key, line]));
  const report = (key: string, cause: string, remedy: string) =>
    problems.push({...(lines.has(key) && {place: `line ${lines.get(key)}`}), key, cause, remedy});

  for (const {key, value} of entries) {
    if (!Object.hasOwn(KEYS, key)) {
      report(key, `There is no key ${quoted(key)}.`, suggest(key, STUDY_KEYS, "keys"));
    } else if (given.has(key)) {
      const [schema, expected] = KEYS[key as Key];
      const {success, output} = v.safeParse(schema, value);
      if (JSON.stringify(value).includes(FILL_IN)) {
        const remedy = `Replace ${FILL_IN} with ${expected}. The comments above it list any choices.`;
        report(key, `${key} is still to be filled in.`, remedy);
      } else if (!success) report(key, `${key} cannot be ${JSON.stringify(value)}.`, `Give ${expected}.`);
      else Object.assign(settings, {[key]: output});
    }
  }
  if (!given.has("networks")) report("networks", "The key networks is missing.", `Add it, with ${KEYS.networks[1]}.`);

  // One wide table holds the people as well as their edges.
  const {input, networks = ""} = settings;
  if (input === "vectors" && /\.(csv|tsv|txt|xlsx)(\.gz)?$/i.test(networks) && !hasWildcards(networks)) {
    if (!given.has("participants") && [...given].some(needsParticipants)) {
      settings.participants = networks;
      given.add("participants");
    }
  }
  // The pooled t of NBS and MRtrix weighs nobody.
  if (settings.variance === "equal") settings.weighting ??= "uniform";
  for (const {key, cause, remedy} of findConflicts(settings, given)) report(key, cause, remedy);
  const lineOf = ({key}: Problem) => lines.get(key!) ?? Number.MAX_VALUE;
  if (problems.length) throw new InputError(problems.sort((a, b) => lineOf(a) - lineOf(b)));
  return settings as Partial<Study> & Pick<Study, "networks">;
}

/** `age, sex` is a list too. */
function toList(value: unknown): unknown {
  return typeof value === "string" ? value.split(",") : value;
}

function forwardSlashes(path: string): string {
  return path.replaceAll("\\", "/");
}
