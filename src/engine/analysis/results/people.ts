import type {peopleSchemas} from "../../tables/schemas/people.js";
import {balanceRows} from "../balance.js";
import type {Makers} from "../context.js";

export const peopleTables: Makers<typeof peopleSchemas> = {
  async balance({cohort, questions}) {
    if (cohort.study.omit.includes("balance")) return [];
    // A covariate that never changes within a person drops out of a test within people.
    const modelled = questions.flatMap(({adjustedFor, predictor, moderator}) => [
      ...adjustedFor,
      predictor,
      moderator?.column
    ]);
    const traits = cohort.traits.map((trait) => ({...trait, adjusted: modelled.includes(trait.name)}));
    return balanceRows({...cohort, traits});
  }
};
