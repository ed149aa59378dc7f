/** Shuffling labels removes confounding, so a calibration cannot see it. Only the participants table can. */

import {greatest, sum} from "d3-array";
import type {Notice} from "../notice.js";
import {type Gap, compareGroups, compareWithPredictor, findGap} from "../stats/balance.js";
import type {Trait} from "../study/people/traits.js";
import type {Study} from "../study/settings.js";
import {type Labels, RARE_LEVELS, columnLabel, groupPhrase, levelPhrase} from "../tables/labels.js";
import {POOLED} from "../tables/schema.js";
import {type Described, traitRows} from "./balance.js";

interface Studied extends Described {
  study: Pick<Study, "predictor" | "omit">;
  labels?: Labels;
}

/** The chance that a balanced study is told of any column that goes with its group or its predictor. */
const FALSE_ALARMS = 0.05;

/** Caveats of the columns that go with the group or the predictor unadjusted, and of groups that barely overlap. */
export function confoundingCaveats(cohort: Studied): Notice[] {
  const {traits, groups, study} = cohort;
  // A study that adjusts for one measure of motion need not adjust for a second.
  const covered = new Set(traits.filter(({adjusted}) => adjusted).map(({role}) => role));
  const open = traits.filter(({adjusted, role}) => !adjusted && !covered.has(role));
  const effects = Number(groups.length > 1) + Number(study.predictor !== undefined);
  const level = (trait: Trait) => (FALSE_ALARMS * potency(trait)) / sum(open, potency) / effects;
  // Everyone ages between their scans, and no adjustment could undo that.
  const goesWith = (trait: Trait, found?: {p: number; within: boolean}) =>
    open.includes(trait) && found && found.p < level(trait) && !(found.within && trait.role === "age");

  return traits.flatMap((trait) => {
    const gap = trait.adjusted || open.includes(trait) ? findGap(cohort, trait.values) : undefined;
    const caveats: Notice[] = [];
    if (open.includes(trait) && (gap || goesWith(trait, compareGroups(cohort, trait.values))))
      caveats.push(differsByGroup(cohort, trait, gap));
    else if (gap) caveats.push(barelyOverlaps(cohort, trait, gap));
    if (study.predictor !== undefined && goesWith(trait, compareWithPredictor(cohort, trait.values)))
      caveats.push(goesWithPredictor(cohort, trait));
    return caveats;
  });
}

/** Site and motion move connectivity most, so they get twice the share of the false alarms that age and sex do. */
function potency({role}: Trait): number {
  return role === "age" || role === "sex" ? 1 : 2;
}

function differsByGroup(cohort: Studied, trait: Trait, gap?: Gap): Notice {
  const name = columnLabel(cohort.labels, trait.name);
  const overlap = gap ? ` They barely overlap on it${aside(cohort, describeGap(cohort, trait, gap))}.` : "";
  return caveat(
    trait,
    `The groups differ in ${name}${aside(cohort, contrastOf(cohort, trait))}, which is not adjusted for, so a difference between them may be one of ${name}.${overlap}`,
    gap?.share === 1 ? "No adjustment can tell the two apart." : adjustment(trait) + (gap ? ` ${RESTRICT}` : "")
  );
}

const RESTRICT =
  "Repeat the analysis among the people who have their like in each group, by listing the others under exclude.";

function barelyOverlaps(cohort: Studied, trait: Trait, gap: Gap): Notice {
  const name = columnLabel(cohort.labels, trait.name);
  return caveat(
    trait,
    `The groups barely overlap on ${name}${aside(cohort, describeGap(cohort, trait, gap))}. Adjusting for it then rests on the model more than on people who are alike, and may leave false findings.`,
    RESTRICT
  );
}

function goesWithPredictor(cohort: Studied, trait: Trait): Notice {
  const [predictor, name] = [cohort.study.predictor!, trait.name].map((column) => columnLabel(cohort.labels, column));
  const {r, p} = compareWithPredictor(cohort, trait.values)!;
  const strength = r === null ? "within people" : `${trait.levels ? "η" : "r"} = ${r.toFixed(2).replace("-", "−")}`;
  return caveat(
    trait,
    `The predictor, ${predictor}, goes with ${name}${aside(cohort, `${strength}; ${pValue(p)}`)}, which is not adjusted for, so its slope may be an effect of ${name}.`,
    adjustment(trait)
  );
}

function caveat({key, role}: Trait, text: string, advice: string): Notice {
  const own = key === "motion" ? undefined : key;
  return {level: "warning", caveat: true, key: own ?? (role === "site" ? "site" : "covariates"), text, advice};
}

function adjustment({name, role, levels, values}: Trait): string {
  const coded = levels && levels.length > 2 && levels.every((level) => !isNaN(+level));
  const step = role === "site" ? `add site: ${name}` : `add ${name} to covariates${coded ? " and to categorical" : ""}`;
  return `To adjust for it, ${step}${values.includes(null) ? ", with incomplete: exclude for those who have no value" : ""}.`;
}

/** The two groups that lie furthest apart, in the measure or at the level where they do. */
function contrastOf(cohort: Studied, trait: Trait): string {
  const {labels, groups} = cohort;
  const rows = traitRows(cohort, trait).filter(({level, population}) => level !== RARE_LEVELS && population !== POOLED);
  const referenceOf = (level: string | null) =>
    rows.find((row) => row.level === level && row.population === groups[0])!;
  const other = greatest(
    rows.filter(({population, mean, share}) => population !== groups[0] && (mean ?? share) !== null),
    ({level, share, standardized}) => Math.abs(share === null ? standardized! : share - referenceOf(level).share!)
  );
  const p = pValue(rows[0].p!);
  const reference = other && referenceOf(other.level);
  if (!reference || (reference.mean ?? reference.share) === null) return p;
  const [own, theirs] = [other, reference].map(({population, mean, share}) =>
    share === null
      ? `${`${+mean!.toPrecision(3)}`.replace("-", "−")} in ${groupPhrase(labels, population)}`
      : `${percent(share)} of ${groupPhrase(labels, population)}`
  );
  const what = other.level === null ? "mean" : `${levelPhrase(labels, trait.name, other.level)}:`;
  return `${what} ${own} against ${theirs}; ${p}`;
}

function describeGap({labels}: Studied, {levels}: Trait, {group, other, share}: Gap): string {
  const [own, theirs] = [group, other].map((name) => groupPhrase(labels, name));
  const where = levels
    ? `are in categories that hold few or none of ${theirs}`
    : `lie beyond the middle 95% of ${theirs}`;
  return `${percent(share)} of ${own} ${where}`;
}

/** A study that leaves out its balance publishes none of its figures here either. */
function aside({study}: Studied, figures: string): string {
  return study.omit.includes("balance") ? "" : ` (${figures})`;
}

function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

function pValue(p: number): string {
  return p < 0.001 ? "p < 0.001" : `p = ${p.toPrecision(2)}`;
}
