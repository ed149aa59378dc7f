import {count, refuse} from "./problems.js";

export const MAX_NODES = 10_000;
export const MAX_PEOPLE = 200_000;
/** Of anything that is held whole: one person's data, or a table. */
export const MAX_BYTES = 2 ** 30;
/** Numbers in one person's data: the largest matrix and its labels. */
export const MAX_VALUES = (MAX_NODES + 1) ** 2;

export function limitNodes(nodes: number): void {
  if (nodes <= MAX_NODES) return;
  refuse(`There are ${count(nodes, "node")}, and the limit is ${count(MAX_NODES)}.`, "Use a coarser parcellation.");
}

export function limitPeople(people: number): void {
  if (people <= MAX_PEOPLE) return;
  refuse(`There are ${count(people)} people, and the limit is ${count(MAX_PEOPLE)}.`, "Split the cohort.");
}

export function limitBytes(bytes: number): void {
  if (bytes > MAX_BYTES) tooLarge("1 GiB");
}

export function limitValues(values: number): void {
  if (values > MAX_VALUES) tooLarge("100 million numbers");
}

export function tooLarge(limit: string): never {
  refuse(
    `It holds more than ${limit}, which is the limit for a table or for one person's data.`,
    "Check that this is the right file. If it holds everyone, set input: stack or input: vectors."
  );
}
