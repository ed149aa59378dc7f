import type {connectionSchemas} from "../../tables/schemas/connections.js";
import type {Makers} from "../context.js";

const none = async () => [];

export const connectionTables: Makers<typeof connectionSchemas> = {
  levels: none,
  node_tests: none,
  connection_tests: none,
  subnetworks: none,
  subnetwork_sweep: none,
  distributions: none
};
