import {type TableSchema} from "./columns.js";

export const peopleSchemas = {} as const satisfies Record<string, TableSchema>;
