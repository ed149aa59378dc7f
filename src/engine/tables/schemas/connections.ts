import {type TableSchema} from "./columns.js";

export const connectionSchemas = {} as const satisfies Record<string, TableSchema>;
