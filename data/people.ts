import {shuffler} from "d3-array";
import {randomLogNormal} from "d3-random";
import {seededRandom} from "../src/engine/stats/random.js";

export type Group = "control" | "patient";

export type Fault = "very noisy" | "node order" | "missing nodes";

export interface ExamplePerson {
  id: string;
  group: Group;
  age: number;
  sex: "female" | "male";
  /** Mean framewise displacement, in millimetres. */
  motion: number;
  fault?: Fault;
}

const groupSizes: Record<Group, number> = {control: 69, patient: 54};

/** The scans that are spoiled on purpose. */
export const badScans: {id: string; fault: Fault; story: string}[] = [
  {id: "sub-017", fault: "very noisy", story: "Heavy motion, and extra noise on every correlation"},
  {id: "sub-088", fault: "very noisy", story: "The same"},
  {id: "sub-042", fault: "node order", story: "Its nodes are shuffled, under the usual labels"},
  {id: "sub-105", fault: "missing nodes", story: "The field of view missed the lowest quarter of the nodes"}
];

/** Age, sex and motion are drawn in the same way for both groups. */
export function examplePeople(seed: number): ExamplePerson[] {
  const random = seededRandom(seed, "example", "people");
  const motion = randomLogNormal.source(random)(Math.log(0.18), 0.5);
  const groups = Object.entries(groupSizes).flatMap(([group, size]) => Array<Group>(size).fill(group as Group));
  return shuffler(random)(groups).map((group, i) => {
    const id = `sub-${String(i + 1).padStart(3, "0")}`;
    const fault = badScans.find((scan) => scan.id === id)?.fault;
    return {
      id,
      group,
      age: 18 + Math.floor(48 * random()),
      sex: random() < 0.5 ? "female" : "male",
      motion: fault === "very noisy" ? 0.6 + 0.1 * random() : Math.min(0.55, motion()),
      fault
    };
  });
}
