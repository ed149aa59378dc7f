import {sum} from "d3-array";
import {randomNormal} from "d3-random";
import {seededRandom} from "../src/engine/stats/random.js";
import {systems, type ExampleNode} from "./atlas.js";
import type {ExamplePerson} from "./people.js";

/**
 * The only differences between the groups. `change` is what patients have more of in the correlation between the two
 * systems' signals; an edge between their nodes changes by about a quarter of that.
 */
export const plantedCells: {systems: [string, string]; change: number}[] = [
  {systems: ["Sensory/somatomotor Hand", "Subcortical"], change: 0.3},
  {systems: ["Default mode", "Fronto-parietal Task Control"], change: 0.24},
  {systems: ["Cingulo-opercular Task Control", "Salience"], change: -0.26},
  {systems: ["Auditory", "Visual"], change: -0.22}
];

/** How far each system follows three brain-wide signals: a sensory one, task against rest, and control. */
const couplings: Record<string, number[]> = {
  UNC: [0, -0.25, 0],
  SMH: [0.6, 0.1, -0.1],
  SMM: [0.6, 0.05, -0.1],
  CON: [0.35, 0.4, 0.25],
  AUD: [0.55, 0.25, 0],
  DMN: [-0.15, -0.6, 0.1],
  MEM: [-0.1, -0.4, 0.4],
  VIS: [0.35, 0, -0.25],
  FPN: [-0.25, 0.1, 0.5],
  SAL: [-0.05, 0.35, 0.5],
  SUB: [0.1, 0.1, 0.3],
  VAN: [0.25, -0.3, 0.25],
  DAN: [0.2, 0.55, 0.1],
  CER: [0.15, 0, 0.15]
};

/**
 * One person's brain, as two layers of signals of unit variance. Each row gives a signal's loadings; the rest of its
 * variance is its own.
 */
export interface Brain {
  /** Each system, on the brain-wide signals and then on one signal for each planted cell. */
  systems: number[][];
  /** Each node, on its own system, and on a global signal and three spatial gradients. */
  nodes: {system: number; own: number; shared: number[]}[];
}

/**
 * A planted cell is a signal that its two systems follow in both groups, with the same sign in one group and opposite
 * signs in the other. No variance changes, and no node follows another system, so no other cell changes.
 */
export function exampleBrain(seed: number, atlas: ExampleNode[], {id, group, age, motion}: ExamplePerson): Brain {
  const common = randomNormal.source(seededRandom(seed, "example", "nodes"))();
  const personal = randomNormal.source(seededRandom(seed, "example", "brain", id))();
  const planted = (name: string) =>
    plantedCells.map(({systems: [a, b], change}) => {
      const loading = Math.sqrt(Math.abs(change) / 2);
      return name === a ? loading : name === b ? loading * Math.sign(group === "patient" ? change : -change) : 0;
    });
  const cohesion = systems.map(({code}) => (code === "UNC" ? 0.3 : 0.56) - 0.001 * (age - 40) + 0.035 * personal());
  const global = 0.27 + 0.1 * motion + 0.03 * personal();
  return {
    systems: systems.map(({name, code}) => [
      ...noLongerThan(
        0.85,
        couplings[code].map((loading) => loading + 0.1 * personal())
      ),
      ...planted(name)
    ]),
    nodes: atlas.map(({system, position: [x, y, z]}) => {
      const typical = [cohesion[system], global, x / 350, (y + 17) / 350, (z - 15) / 300];
      const [own, ...shared] = noLongerThan(
        0.95,
        typical.map((loading, k) => loading + (k < 2 ? 0.08 : 0.03) * common() + 0.04 * personal())
      );
      return {system, own, shared};
    })
  };
}

function noLongerThan(limit: number, vector: number[]): number[] {
  const scale = Math.min(1, limit / Math.sqrt(sum(vector, (value) => value ** 2)));
  return vector.map((value) => value * scale);
}
