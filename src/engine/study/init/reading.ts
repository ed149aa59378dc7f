import {count} from "../../problems.js";
import {type Choice, type Draft, line} from "./draft.js";
import type {NetworksOption} from "./networks.js";

const ORDERS = {
  lower: "12, 13, 23, 14, …, as from nilearn, R's upper.tri or MATLAB's triu",
  upper: "12, 13, 14, … 23, …, as from numpy.triu_indices or squareform",
  full: "all n² values"
};

const SCALES = [
  {keys: {transform: "fisher-z"}, description: "correlations, to be turned into Fisher z"},
  {keys: {transform: "none"}, description: "Fisher z already, or anything else to leave as it is"}
];

/** Writes the keys that say where the networks are and how to read them. Returns the options that are still open. */
export async function draftNetworks(
  draft: Draft,
  options: NetworksOption[],
  whyNone?: string
): Promise<NetworksOption[]> {
  draft.explain("Where the networks are: a pattern with {id} and *, or one file that holds everyone.");
  if (!options.length) {
    draft
      .doubt(`None were found here.${whyNone ? ` ${whyNone}` : ""}`)
      .mark("networks")
      .offer("input", undefined, "matrix");
    return [];
  }
  const onePattern = options.every(({pattern}) => pattern === options[0].pattern);
  const chosen = await draft.choose({
    key: "networks",
    question: "Which networks are to be analysed?",
    likely: options,
    toChoice: (option) => describeOption(option, onePattern)
  });
  const remaining = chosen ? [chosen] : options;
  if (chosen || onePattern) draft.set("networks", remaining[0].pattern);
  else draft.mark("networks");
  if (chosen?.variable) draft.set("variable", chosen.variable);
  else if (!chosen && onePattern) draft.mark("variable");
  if (chosen?.runs && options.length === 1)
    draft.doubt("Each person has several scans. To compare them instead, set pair.");
  if (chosen?.runs) draft.set("runs", chosen.runs);
  else if (remaining.some(({runs}) => runs)) draft.offer("runs", "average");

  setShared(draft, "input", remaining, ({input}) => input);
  await draftOrder(draft, remaining);
  if (remaining.every(({directed}) => directed)) {
    draft.doubt(
      "These matrices are not symmetric. If they are directed networks, symmetrize averages the two directions."
    );
    draft.offer("symmetrize", "true");
  }
  if (remaining.every(({input}) => input === "timeseries")) draft.offer("measure", undefined, "partial");
  await draftTransform(draft, remaining);
  return remaining;
}

function describeOption({pattern, variable, runs, input, people, nodes}: NetworksOption, onePattern: boolean): Choice {
  const telling = {networks: onePattern ? undefined : pattern, variable, runs};
  const lines = Object.entries(telling).flatMap(([key, value]) => (value ? line(key, value) : []));
  return {
    keys: {networks: pattern, variable, runs, input},
    description: `${lines.join(" with ") || pattern} (${input}, ${count(people)} people, ${nodes} nodes)`
  };
}

/** While the networks are undecided, only what all of the options share can be set. */
function setShared(draft: Draft, key: string, options: NetworksOption[], valueOf: (option: NetworksOption) => string) {
  const values = new Set(options.map(valueOf));
  if (values.size === 1) draft.set(key, [...values][0]);
  else draft.note(`This depends on the choice of networks: ${[...values].join(" or ")}.`).mark(key);
}

async function draftOrder(draft: Draft, options: NetworksOption[]): Promise<void> {
  const orders = [...new Set(options.flatMap(({orders = []}) => orders))];
  if (!orders.length) return;
  if (options.some(({orders}) => !orders))
    return void draft.note("For vectors only.").offer("order", undefined, "lower");
  const order = await draft.choose({
    key: "order",
    question: "In which order are the edges of a vector?",
    likely: orders,
    toChoice: (order) => ({keys: {order}, description: `${order}: ${ORDERS[order]}`})
  });
  if (orders.length === 1) draft.note("The files show their order.");
  if (order) draft.set("order", order);
  else draft.mark("order");
}

async function draftTransform(draft: Draft, options: NetworksOption[]): Promise<void> {
  draft.explain("fisher-z for correlations, log1p for counts such as streamlines, or none.");
  const {name, why, doubtful} = options.map(transformOf).find(({doubtful}) => doubtful) ?? transformOf(options[0]);
  if (options.some((option) => transformOf(option).name !== name)) {
    return setShared(draft, "transform", options, (option) => transformOf(option).name);
  }
  const question = {key: "transform", question: "What are the values?", likely: SCALES, toChoice: (one: Choice) => one};
  const answer = doubtful && (await draft.answer(question));
  if (answer) return void draft.set("transform", answer.keys.transform!);
  (doubtful ? draft.doubt(why) : draft.note(why)).set("transform", name);
}

function transformOf({summary: {scale, min, max}}: NetworksOption): {name: string; why: string; doubtful?: boolean} {
  if (scale === "r" && min > -1 && max < 1) return {name: "fisher-z", why: "These are correlations."};
  if (scale === "z") return {name: "none", why: "These are Fisher z already."};
  const range = `One scan's edges run from ${+min.toPrecision(3)} to ${+max.toPrecision(3)}`;
  if (min >= 0 && max >= 100) return {name: "log1p", why: `${range}, as counts do.`};
  if (min > -1 && max < 1) {
    return {name: "none", why: `${range}. If they are plain correlations, change this to fisher-z.`, doubtful: true};
  }
  return {name: "none", why: `${range}, which does not show what they are.`};
}
