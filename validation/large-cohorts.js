// Where the score test can take over from refitting: its false findings and its power, as cohorts grow.
import {mean, range} from "d3-array";
import {questions} from "../src/engine/stats/subjects/design.js";
import {observe} from "../src/engine/stats/subjects/model.js";
import {effectiveUnits} from "../src/engine/stats/subjects/scheme.js";
import {quickSubjectTest, subjectTest} from "../src/engine/stats/subjects/test.js";
import {seededState} from "../src/engine/stats/random.js";
import {RUNS, percent, printHeader, printRow, studies} from "./common.js";
import {LEVEL} from "./findings.js";
import {gaussian, logNormal, realNoise} from "./noise.js";
import {drawNull, groups, manySites} from "./null-designs.js";

const designs = {
  "50 and 10, SD 1 and 2": groups(50, 10, 2),
  "160 and 40, SD 1 and 2": groups(160, 40, 2),
  "260 and 65, SD 1 and 2": groups(260, 65, 2),
  "260 and 65": groups(260, 65),
  "900 and 85": groups(900, 85),
  "150 and 150 at 20 sites": manySites(150, 150, 1, 20)
};

/** The share of runs in which `outcome` holds of a cohort's model and observations. */
function share(design, noise, resampling, outcome, size = 0) {
  const [{model: own}] = questions(drawNull(design, noise, 0).design);
  const model = {...own, resampling};
  return percent(
    mean(range(RUNS), (run) => {
      const {
        design: {people},
        values,
        weights
      } = drawNull(design, noise, run);
      people.forEach(({planted}, s) => (values[0][s] += size * planted));
      return +outcome(model, observe(model, values, weights), seededState(run));
    })
  );
}

const anyCell = (...input) => quickSubjectTest(...input).some(({q_bh}) => q_bh <= LEVEL);
const familyWise = (...input) => subjectTest(...input).cells.some(({p_fwer}) => p_fwer <= LEVEL);
const firstCell = (...input) => quickSubjectTest(...input)[0].q_bh <= LEVEL;

const real = await realNoise(studies()[0]);
printHeader(
  "Scores",
  "Units",
  "Real noise",
  "Its `p_fwer`",
  "Gaussian",
  "Skewness 1.75",
  "Power",
  "Power of permutations"
);
for (const [label, design] of Object.entries(designs)) {
  const cohort = drawNull(design, real, 0).design;
  const [{model, sizes}] = questions(cohort);
  const size = 3.5 * Math.sqrt(1 / sizes[0].people + cohort.people.at(-1).spread ** 2 / sizes[1].people);
  printRow(
    label,
    effectiveUnits(model),
    share(design, real, "scores", anyCell),
    share(design, real, "scores", familyWise),
    share(design, gaussian(real.cells), "scores", anyCell),
    share(design, logNormal(real.cells, 0.5), "scores", anyCell),
    ...["scores", "permutations"].map((resampling) => share(design, real, resampling, firstCell, size))
  );
}
