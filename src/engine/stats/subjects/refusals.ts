// Designs that cannot be estimated. No remedy here may lead to a model that runs and answers another question.
import {InputError} from "../../errors.js";
import type {Contrast} from "./contrast.js";
import {type Layout, changes} from "./layout.js";
import type {Model} from "./model.js";
import type {Heading} from "./question.js";
import {type Term, centered, collinearSources, factorTerms} from "./terms.js";
import {type Design, type Factor, byIndividual, isNumeric} from "./variables.js";
import {scoreVectors} from "./vectors.js";

function refuse({names: {file}}: Design, cause: string, remedy: string): never {
  throw new InputError({file, cause, remedy});
}

function list(columns: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format([...new Set(columns)].map((column) => `"${column}"`));
}

/** How to stop asking for an interaction, and still adjust for the moderator. */
function unmoderated({names}: Design): string {
  return `move "${names.moderator}" from \`moderator\` to \`covariates\`, which adjusts for it and tests no interaction`;
}

export function checkSizes(design: Design, {factors}: Heading, layout: Layout, sizes: Contrast["sizes"]): void {
  const {people, names} = design;
  if (layout.pairing === "within") {
    const individuals = byIndividual(people);
    const lone = factors.find((factor) => individuals.filter((scans) => changes(factor, scans)).length === 1);
    if (lone) {
      const cause = `By the column "${names.pair}", only one person was scanned at two values of "${lone.column}", and a test within people needs two.`;
      refuse(design, cause, "Correct the column, or leave that person's extra scan out with `exclude`.");
    }
  }
  const small = sizes.filter(({people}) => people < 2);
  if (small.length === 0) return;
  const along =
    layout.changing && factors.find((one) => isNumeric(one) && changing(factors, layout).includes(one.column));
  const fewer = along
    ? `To compare people with each other instead, give all of a person's scans one value of "${along.column}"`
    : "Leave that group or level out with `compare` or `moderator_levels`, if two others remain";
  const problems = small.map(({group, level, people}) => {
    const whom = group === null ? "The study" : `The group "${group}" of the column "${names.group}"`;
    const count = people === 0 ? "nobody" : "only one person";
    const twice = `scanned at two values of ${list(changing(factors, layout))}`;
    const where = layout.changing ? ` ${twice}` : level === null ? "" : ` with "${level}" in "${names.moderator}"`;
    return {
      file: names.file,
      cause: `${whom} has ${count}${where}, so its ${people === 0 ? "mean" : "variance"} cannot be estimated.`,
      remedy:
        factors.length > 1
          ? `${fewer}. Or ${unmoderated(design)}.`
          : "List the other groups under `compare`, or merge it with one of them."
    };
  });
  throw new InputError([...new Map(problems.map((problem) => [problem.cause, problem])).values()]);
}

function changing(factors: Factor[], {changing}: Layout): string[] {
  const [effect, moderator] = factors.map(({column}) => column);
  return changing === "both" ? [effect, moderator] : [changing === "effect" ? effect : moderator];
}

/** For a tested term of which the intercepts leave nothing. */
export function refuseConstant(design: Design, {name, factors}: Heading, layout: Layout): never {
  const {rows, intercepts} = layout;
  const isConstant = (factor: Factor) => isNumeric(factor) && new Set(rows.flat().map(factor.of)).size === 1;
  const constant = factors.find(isConstant);
  if (constant && !layout.changes)
    refuse(design, `The column "${constant.column}" has the same value for everyone.`, "Choose a column that varies.");
  if (intercepts === "site" && factorTerms(factors, layout).compared.every((one) => centered(one, [rows.length]))) {
    refuse(
      design,
      `No site of "${design.names.site}" has people on both sides of ${name}, so that effect and the sites' cannot be told apart.`,
      "Add people who separate them. Leaving `site` out would not help: it would report the sites' differences as that effect."
    );
  }
  return refuseInteraction(design, name, factors);
}

function refuseInteraction(design: Design, name: string, factors: Factor[]): never {
  return refuse(
    design,
    `The interaction ${name} cannot be told from the effects of ${list(factors.map(({column}) => column))} themselves, because too few of their combinations occur.`,
    `Add people who separate them, or ${unmoderated(design)}.`
  );
}

/** The tested terms come last. */
export function checkTerms(design: Design, {name, factors}: Heading, layout: Layout, terms: Term[]): void {
  const sources = terms.map(({source}) => source);
  const count = terms.length + layout.runs.length;
  if (layout.rows.length <= count) {
    const all = layout.intercepts === "site" ? [design.names.site!, ...sources] : sources;
    const cause = `${layout.rows.length} observations are too few to estimate ${count} terms from ${list(all)}.`;
    refuse(design, cause, "Merge rare levels, or drop covariates that do not go with the effect.");
  }
  const collinear = collinearSources(terms);
  if (collinear.length === 0) return;
  const own = [sources.at(-1)!, ...factors.map(({column}) => column)];
  const others = collinear.filter((source) => !own.includes(source));
  if (others.length === 0 && factors.length > 1) refuseInteraction(design, name, factors);
  const isConfounded = others.length < collinear.length;
  const cause = `The columns ${list(collinear)} are ${isConfounded ? "confounded" : "collinear"}: one follows from the rest, so their effects cannot be told apart.`;
  if (!isConfounded) refuse(design, cause, "Remove one of them from `covariates`: the rest adjust for it too.");
  const dropping = `Dropping ${list(others)} would report ${others.length > 1 ? "their effects" : "its effect"} as that of "${own[0]}"`;
  refuse(
    design,
    cause,
    design.names.pair !== undefined && design.names.moderator === undefined
      ? `${dropping}. To ask whether groups change differently, make no column for the product: give the groups themselves as \`group\`, and the column of visits as \`moderator\`.`
      : `Add people who separate them. ${dropping}, which is right only if it is the same thing under another name.`
  );
}

export function checkEstimable(design: Design, {name}: Heading, model: Model, terms: Term[]): void {
  const isRelated = model.clusters !== undefined && model.clusters !== model.individuals;
  if (model.variance === "equal" && model.clusters) {
    const cause = `\`variance: equal\` takes every row to be independent, but in ${name} a ${isRelated ? "family" : "person"} has several.`;
    throw new InputError({place: "key variance", cause, remedy: "Leave `variance` out."});
  }
  if (scoreVectors(model)) return;
  const who = isRelated ? `one family of "${design.names.family}"` : "one person";
  refuse(
    design,
    `Given the columns ${list(terms.map(({source}) => source))}, the estimate of ${name} rests on ${who}, so its variance cannot be estimated.`,
    isRelated
      ? "Add families: each group needs two at least. If the column holds sites or scanners, give it as `site` instead."
      : "Merge the rare levels of a covariate or site, or add people. Dropping a covariate that nearly follows from the effect would leave the two confounded."
  );
}
