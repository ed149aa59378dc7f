import {type TableSchema, node} from "./columns.js";

export const atlasSchemas = {
  nodes: {
    about: "The nodes that were analysed, in the order of every matrix.",
    columns: {
      node,
      name: ["text", "Its name"],
      system: ["text", "Its system"],
      x: ["number?", "Left to right"],
      y: ["number?", "Back to front"],
      z: ["number?", "Bottom to top"],
      missing: ["integer", "Scans that lack it"],
      hemisphere: ["text?", "`left` or `right`, where its name or the atlas table says"]
    }
  }
} as const satisfies Record<string, TableSchema>;
