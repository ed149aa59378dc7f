import type {Notice} from "../notice.js";
import {type Question, questions} from "../stats/subjects/design.js";
import type {Cohort} from "../study/cohort.js";
import {columnLabel, contrastLabel} from "../tables/labels.js";

/** What the study asks of every cell. Throws an InputError for a design that cannot be estimated. */
export function studyQuestions({study, people, groups, moderatorLevels, labels}: Cohort): Question[] {
  const {participants: file, group, predictor, moderator, pair, site, family, variance} = study;
  return questions({
    people,
    groups,
    moderatorLevels,
    variance,
    names: {file, group, predictor, moderator, pair, site, family},
    label: {contrast: (name) => contrastLabel(labels, name), column: (name) => columnLabel(labels, name)}
  });
}

/** What each question leaves out, and whether it has too few people to find anything. */
export function questionNotices(cohort: Cohort, asked: readonly Question[]): Notice[] {
  return asked.flatMap((question) => [
    ...question.notices,
    ...unpartnered(cohort, question),
    ...tooFew(cohort, question)
  ]);
}

function unpartnered({people, labels}: Cohort, {name, kind, unused, scans, leads, moderator}: Question): Notice[] {
  // Beside an interaction, its own notice has named them.
  if (unused.length === 0 || kind === "moderator") return [];
  const count =
    unused.length === 1 ? "1 scan without a partner plays" : `${unused.length} scans without a partner play`;
  const notice: Notice = {
    level: "warning",
    text: `${contrastLabel(labels, name)} is tested within people, so ${count} no part in that test.`,
    people: unused.map((scan) => people[scan].id),
    contrast: name,
    caveat: leads
  };
  // People who were scanned twice and never changed are the mark of a column made by hand for group × time.
  const repeated = unused.length - new Set(unused.map((scan) => people[scan].pair)).size;
  if (moderator || 8 * repeated < scans) return [notice];
  return [
    {
      ...notice,
      text: `${notice.text} It shows a change in the others, not that they changed more, and time alone could cause it.`,
      advice:
        "To ask whether groups change differently, give the groups themselves as `group`, and the column of visits as `moderator`."
    }
  ];
}

function tooFew({labels}: Cohort, {name, smallestP, resampled, resampling}: Question): Notice[] {
  const level = [0.05, 0.01].find((level) => smallestP > level * (1 + 1e-9));
  if (!level) return [];
  const [who, how] = [
    resampled === "families" ? "families" : "people",
    resampling === "flips" ? "resampling" : "permuting"
  ];
  const text = `There are too few ${who} for any cell of ${contrastLabel(labels, name)} to reach the ${level} level: ${how} them gives no p below ${smallestP.toPrecision(2)}.`;
  return [{level: "warning", text, contrast: name}];
}
