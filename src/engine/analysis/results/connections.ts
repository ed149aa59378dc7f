import type {connectionSchemas} from "../../tables/schemas/connections.js";
import type {Makers} from "../context.js";

export const connectionTables: Makers<typeof connectionSchemas> = {};
