import type {connectionSchemas} from "../../tables/schemas/connections.js";
import type {Makers} from "../context.js";
import {connectionTests, nodeTests, subnetworkSweep, subnetworks} from "./connection-tests.js";
import {distributions} from "./distributions.js";
import {levels} from "./levels.js";

export const connectionTables: Makers<typeof connectionSchemas> = {
  levels,
  node_tests: nodeTests,
  connection_tests: connectionTests,
  subnetworks,
  subnetwork_sweep: subnetworkSweep,
  distributions
};
