import {type Packed, packedOrder} from "../../linalg/packed.js";
import {weightedAverage} from "../weights.js";
import {byEntry, bySet, nodeSets, setMeans} from "./edge-sets.js";
import {type FamilyOptions, weighEvidence} from "./family.js";
import type {Plan} from "./plan.js";
import {type Summary, summariseConnections, summariseOutcomes, summariseSubnetworks} from "./summary.js";
import {
  type ConnectionTest,
  type NodeTest,
  type Subnetwork,
  judgeConnections,
  judgeNodes,
  judgeSubnetworks
} from "./verdicts.js";

export interface NetworkTests {
  connections: ConnectionTest[];
  subnetworks: Subnetwork[];
  nodes: NodeTest[];
  levels: Record<"connections" | "subnetworks" | "nodes", Summary>;
}

/** One contrast at the three finer levels, on this thread, for networks in memory. The first threshold is reported. */
export function testNetworks(
  plan: Plan,
  networks: readonly Packed[],
  weights: ArrayLike<number>,
  options: Required<FamilyOptions> & {resamples: number; unit: number}
): NetworkTests {
  const {thresholds} = options;
  const n = packedOrder(networks[0]);
  const sets = nodeSets(n);
  const isComplete = !networks.some((network) => network.includes(NaN));
  const average = isComplete
    ? undefined
    : weightedAverage(
        networks,
        networks.map(() => 1)
      );
  const strengths = bySet(networks.map((network) => setMeans(network, sets, average)));
  const ofNodes = weighEvidence(plan, strengths, weights, {...options, thresholds: undefined});
  const ofEdges = weighEvidence(plan, byEntry(networks), weights, options);

  const [nodes, connections] = [judgeNodes(ofNodes), judgeConnections(ofEdges, thresholds[0])];
  const subnetworks = thresholds.map((threshold) => judgeSubnetworks(ofEdges, connections, threshold));
  const levels = {
    connections: summariseConnections(ofEdges, connections, n),
    subnetworks: summariseSubnetworks(ofEdges, subnetworks[0], thresholds[0]),
    nodes: summariseOutcomes(ofNodes, nodes, n)
  };
  return {connections, subnetworks: subnetworks.flat(), nodes, levels};
}
