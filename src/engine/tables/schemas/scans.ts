import {type TableSchema, group, id, population} from "./columns.js";

export const scanSchemas = {
  subjects: {
    about: "Each scan, and whether to distrust it. Distances are to the edgewise median network.",
    columns: {
      id,
      group,
      flag: ["text", "Empty, or the reasons in words, joined by `; `"],
      duplicate_of: ["id?", "The scan that this one duplicates"],
      missing_nodes: ["integer", "Nodes that it lacks"],
      missing_edges: ["integer", "Edges that it lacks among the nodes that it has"],
      distance: ["number", "Its mean squared distance, over the cohort's median of these"],
      correlation: ["number", "Its correlation with the median network"],
      spread: ["number", "The standard deviation of its edges, over the cohort's median of these"],
      trust: ["number", "Its robust weight before rescaling: 1 for an ordinary scan, 0 for one that is set aside"],
      motion: ["number?", "The `motion` column"],
      predictor: ["number?", "The `predictor` column"],
      pair: ["id?", "The `pair` column"],
      moderator: ["number?", "The `moderator` column, if it holds numbers"],
      moderator_level: ["text?", "The `moderator` column, if it holds categories"],
      site: ["text?", "The `site` column, or else one that looks like it, unless the study omits `balance`"],
      family: ["id?", "The `family` column"]
    }
  },
  qcfc: {
    about: "With `motion`, one row on the correlation of each edge with it across scans (QC-FC).",
    columns: {
      scans: ["integer", "Scans with a motion value, one for each person"],
      edges: ["integer", "Edges that vary"],
      median_absolute: ["number", "The median of |r|"],
      chance_absolute: ["number", "That median if no edge went with motion"],
      share_significant: ["number", "The share of edges with p < 0.05, unadjusted"],
      distance_rho: ["number?", "Spearman's correlation of r with the edge's length"]
    }
  },
  qcfc_bins: {
    about: "The histogram of those correlations, by edge length where the atlas has coordinates.",
    columns: {
      distance_low: ["number?", "The bin's shortest length"],
      distance_high: ["number?", "Its longest"],
      r_low: ["number", "The bin's lowest correlation"],
      r_high: ["number", "Its highest"],
      edges: ["integer", "Edges in the bin"]
    }
  },
  scans: {
    about:
      "A small picture of each scan, and of each population's robust average. Nodes are in system order, and are merged in equal runs.",
    columns: {
      id: ["id?", "Empty in a population's row"],
      group: population,
      low: ["number", "The value of pixel 0"],
      high: ["number", "The value of pixel 254; 255 is missing"],
      pixels: ["bytes", "The lower triangle, row after row, diagonal included"]
    }
  }
} as const satisfies Record<string, TableSchema>;
