import type {Model} from "./model.js";
import type {SubjectTest} from "./test.js";

/** How far a cell's adjusted p moves as each individual is left out. */
export interface Influence {
  cell: number;
  q_bh_min: number;
  q_bh_max: number;
  q_by_min: number;
  q_by_max: number;
  /** The individuals without whom the statistic is largest, and smallest. */
  strongest: number;
  weakest: number;
  tried: number;
}

// Refitting once for everyone grows as the square of the cohort, while any one person's pull shrinks.
const EVERYONE_UP_TO = 200;

export function leaveOneOut(model: Model, {cells, without}: SubjectTest): Influence[] {
  const everyone = new Set(model.individuals);
  const pulling = cells.flatMap(({pulls}) => pulls.map((row) => model.individuals[row]));
  const tried = [...(everyone.size <= EVERYONE_UP_TO ? everyone : new Set(pulling))];
  const ranges = cells.map(({cell, q_bh, q_by}) => {
    return {
      cell,
      q_bh_min: q_bh,
      q_bh_max: q_bh,
      q_by_min: q_by,
      q_by_max: q_by,
      strongest: 0,
      weakest: 0,
      tried: tried.length
    };
  });
  const [largest, smallest] = [cells.map(() => -Infinity), cells.map(() => Infinity)];
  without(tried).forEach((verdicts, place) => {
    const individual = tried[place];
    verdicts.forEach(({statistic, q_bh, q_by}, k) => {
      const range = ranges[k];
      range.q_bh_min = Math.min(range.q_bh_min, q_bh);
      range.q_bh_max = Math.max(range.q_bh_max, q_bh);
      range.q_by_min = Math.min(range.q_by_min, q_by);
      range.q_by_max = Math.max(range.q_by_max, q_by);
      if (statistic > largest[k]) [largest[k], range.strongest] = [statistic, individual];
      if (statistic < smallest[k]) [smallest[k], range.weakest] = [statistic, individual];
    });
  });
  return ranges;
}
