import {type Participant, type Question, questions} from "../engine/stats/subjects/design.js";
import {checkLength, checkNonNegative} from "./input.js";

/** Every column has one value for each network. */
export interface SubjectDesign {
  /** Each network's group. */
  groups?: readonly string[];
  /** The group that the others are compared with; by default the first network's. */
  reference?: string;
  /** Columns to adjust for. A column of strings is categorical. */
  covariates?: Record<string, readonly number[] | readonly string[]>;
  /** A continuous effect of interest; its contrast is named `predictor`. */
  predictor?: readonly number[];
  /** What the effect of the groups, or else of the predictor, may depend on. A column of strings is categorical. */
  moderator?: readonly number[] | readonly string[];
  /** Every level of a categorical moderator, the reference first; by default in order of appearance. */
  moderatorLevels?: readonly string[];
  /** Who each network belongs to, where people were scanned repeatedly. */
  pair?: readonly string[];
  /** Sites or scanners. They are adjusted for, and people are permuted within them. */
  site?: readonly string[];
  /** Who is related, or otherwise not independent. */
  family?: readonly string[];
  /** `unequal` (HC2) by default; `equal` gives the pooled t. */
  variance?: "unequal" | "equal";
  /** Equal by default. They must not depend on the groups or the predictor. */
  weights?: ArrayLike<number>;
  seed?: number;
}

/** Checks a design of `count` networks, and fills in its defaults. Throws an InputError if it cannot be estimated. */
export function readDesign(
  design: SubjectDesign,
  count: number
): {asked: Question[]; weights: Float64Array; seed: number} {
  const {groups, reference = groups?.[0], covariates = {}, predictor, moderator, pair, site, family} = design;
  const {variance = "unequal", weights = new Float64Array(count).fill(1), seed = 1} = design;
  checkNonNegative("weights", weights, count);
  const columns = {groups, predictor, moderator, pair, site, family};
  for (const [name, column] of [...Object.entries(columns), ...Object.entries(covariates)]) {
    if (!column) continue;
    checkLength(name, column, count);
    const isMissing = (value: unknown) =>
      value == null || typeof value !== typeof column[0] || (typeof value === "number" && !Number.isFinite(value));
    if (Array.from<unknown>(column).some(isMissing)) throw new RangeError(`${name} has a missing value`);
  }
  if (groups && !groups.includes(reference!)) throw new RangeError(`no network is in the reference group ${reference}`);
  if (variance !== "unequal" && variance !== "equal") throw new RangeError("variance must be unequal or equal");
  if (pair && family) {
    const familyOf = new Map(pair.map((person, k) => [person, family[k]]));
    const torn = pair.find((person, k) => familyOf.get(person) !== family[k]);
    if (torn !== undefined) throw new RangeError(`${torn} is in two families`);
  }

  const people = Array.from({length: count}, (_, k): Participant => ({
    group: groups?.[k] ?? null,
    covariates: Object.fromEntries(Object.entries(covariates).map(([name, column]) => [name, column[k]])),
    predictor: predictor?.[k],
    moderator: moderator?.[k],
    pair: pair?.[k],
    site: site?.[k],
    family: family?.[k]
  }));
  const given = Object.entries(columns).flatMap(([name, column]) => (column ? [[name, name]] : []));
  const asked = questions({
    people,
    groups: groups ? [...new Set([reference!, ...groups])] : [],
    moderatorLevels: levelsOf(design),
    variance,
    names: {...Object.fromEntries(given), group: "groups"}
  });
  if (asked.length === 0) throw new RangeError("give two groups or more, or a predictor");
  return {asked, weights: Float64Array.from(weights), seed};
}

function levelsOf({moderator, moderatorLevels}: SubjectDesign): readonly string[] | undefined {
  if (typeof moderator?.[0] !== "string") {
    if (moderatorLevels) throw new RangeError("moderatorLevels needs a moderator of strings");
    return;
  }
  const found = new Set(moderator as readonly string[]);
  const levels = moderatorLevels ?? [...found];
  if (found.size < 2) throw new RangeError("moderator has only one level");
  if (levels.length !== found.size || [...found].some((level) => !levels.includes(level)))
    throw new RangeError(`moderatorLevels must list each of ${[...found].join(", ")} once`);
  return levels;
}
