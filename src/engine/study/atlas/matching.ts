import type {Notice} from "../../notice.js";
import {append, count, listed, quoted} from "../../problems.js";
import type {Cohort} from "../cohort.js";
import {ascend, labelKey, numbersOf} from "../networks/labels.js";
import type {ScanSummary} from "../networks/scan.js";

/** Says how the scans' nodes were matched. */
export function matchingNotices({plan}: Cohort, summaries: ScanSummary[]): Notice[] {
  const ways = new Map<string, ScanSummary[]>();
  for (const summary of summaries) append(ways, summary.matchedBy ?? "position", summary);
  const how = [...ways].map(([way, scans]) => `by ${way}${ways.size > 1 ? ` in ${count(scans.length, "scan")}` : ""}`);
  const notices: Notice[] = [
    {
      level: "info",
      text: `Nodes were matched ${plan.atlas ? "with the atlas table" : "between scans"} ${how.join(", and ")}.`
    }
  ];
  const warn = (text: string) => notices.push({level: "warning", text});
  if (ways.has("position") && plan.unsorted) {
    warn(
      "The atlas table is not sorted by its index, and its rows were taken to be in the order of the scans' nodes. If the scans go by the index, sort the table."
    );
  }
  const [names, own] = ["name", "scan"].map((kind) => plan.labelings.find((one) => one.kind === kind)?.labels);
  const odd =
    names && own ? [...own.keys()].filter((i) => isNaN(+own[i]) && labelKey(own[i]) !== labelKey(names[i])) : [];
  if (plan.atlas && own && !ascend(numbersOf(own) ?? [])) {
    warn(
      `The scans number their nodes out of order (${listed(own, 4)}), and the atlas table was taken to be in that order. To match by these numbers, give it a column index.`
    );
  } else if (odd.length) {
    const pairs = odd.map(
      (i) => `node ${i + 1} is ${quoted(own![i])} in the scans and ${quoted(names![i])} in the table`
    );
    warn(
      `The scans and the atlas table name ${count(odd.length, "node")} differently, and were taken to have them in one order: ${listed(pairs, 3, "; ")}.`
    );
  }
  const wide = summaries.every(
    ({timePoints = Infinity}) => timePoints === summaries[0].timePoints && timePoints < plan.nodeCount
  );
  if (wide && !plan.atlas && !own) {
    warn(
      `Each time series was read as ${count(summaries[0].timePoints!, "time point")} of ${count(plan.nodeCount, "node")}. If it is the other way round, an atlas table will settle it.`
    );
  }
  if (typeof plan.ends === "number")
    notices.push({level: "info", text: `The edge lists count nodes from ${plan.ends}.`});
  return notices;
}
