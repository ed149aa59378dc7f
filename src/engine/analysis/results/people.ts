import type {peopleSchemas} from "../../tables/schemas/people.js";
import type {Makers} from "../context.js";

export const peopleTables: Makers<typeof peopleSchemas> = {};
