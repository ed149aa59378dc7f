import {range, sum} from "d3-array";
import {expect, test} from "vitest";
import {seededState} from "../../src/engine/stats/random.js";
import {questions} from "../../src/engine/stats/subjects/design.js";
import {observe} from "../../src/engine/stats/subjects/model.js";
import {subjectTest} from "../../src/engine/stats/subjects/test.js";
import {drawNull, nullDesigns} from "../../validation/null-designs.js";

// The quick form of validation/false-positives.js. Permutations alone fail the first design.
test.each(["40 and 10, SD 1 and 3", "45 and 15, SD 1 and 2, and that covariate", "20 pairs, SD 1 and 2"])(
  "with %s, BH at 0.05 rejects in at most 30 of 400 cohorts",
  (name) => {
    const rejecting = sum(range(400), (run) => {
      const {design, values, weights} = drawNull(nullDesigns[name], 28, run);
      const [{model}] = questions(design);
      return +subjectTest(model, observe(model, values, weights), seededState(run)).cells.some(
        ({q_bh}) => q_bh <= 0.05
      );
    });
    expect(rejecting / 400).toBeLessThanOrEqual(0.075);
    expect(rejecting).toBeGreaterThan(0);
  }
);
