import * as Plot from "npm:@observablehq/plot";
import {max} from "npm:d3";
import {ALPHA} from "../../engine/tables/schemas/connections.js";
import {brainPanels} from "../brain.js";
import {chart, placer, rows} from "../chart.js";
import {type LegendEntry, figure} from "../figure.js";
import {formatP} from "../format.js";
import type {Theme} from "../theme.js";
import {nearest, pointable} from "../tooltip.js";
import {floorOf} from "./levels.js";
import {describeT, finiteT, signLook, tLabel} from "./marks.js";
import {type NodeTest, type View, heading} from "./view.js";

const isFound = ({p_fwer}: NodeTest) => p_fwer <= ALPHA;

function describe({nodes, findings}: View, node: number, test?: NodeTest): string[] {
  const {name, system} = nodes[node];
  return test
    ? [name, system, describeT(test.t), `Family-wise p: ${formatP(test.p_fwer, floorOf(findings.nodes))}`]
    : [name, system, "Not tested"];
}

/** The mark of each sign differs in shape as well as colour. */
function lookOf(view: View, {t}: Pick<NodeTest, "t">, theme: Theme) {
  return {...signLook(view, t, theme), symbol: t < 0 ? ("square" as const) : ("circle" as const)};
}

function legendOf(view: View, tests: readonly NodeTest[], theme: Theme): LegendEntry[] {
  const signs = [1, -1].filter((sign) => tests.some(({t}) => t < 0 === sign < 0));
  const ring: LegendEntry = {label: `Family-wise p ≤ ${ALPHA}`, color: theme.foreground, symbol: "ring"};
  return [...signs.map((t) => lookOf(view, {t}, theme)), ...(tests.some(isFound) ? [ring] : [])];
}

/** The nodes' rows for a saved table. */
export function namedNodes({nodes}: View, tests: readonly NodeTest[]): (NodeTest & {name: string; system: string})[] {
  return tests.map((test) => ({name: nodes[test.node].name, system: nodes[test.node].system, ...test}));
}

export function nodeBrains(view: View, tests: readonly NodeTest[], choose?: (node: number) => void): HTMLElement {
  const testOf = new Map(tests.map((test) => [test.node, test]));
  const largest = Math.max(4, max(tests, ({t}) => Math.abs(finiteT(t))) ?? 0);
  return figure({
    name: "node-brains",
    title: "Each node's effect, where it lies",
    subtitle: `${heading(view)} A larger mark is a larger |t| of the node's mean edge.`,
    legend: (theme) => [
      ...legendOf(view, tests, theme),
      ...(tests.length < view.nodes.length
        ? [{label: "Not tested", color: theme.faint, symbol: "circle" as const}]
        : [])
    ],
    panels: brainPanels(view.nodes, {
      look({node}, theme) {
        const test = testOf.get(node);
        return (
          test && {
            ...lookOf(view, test, theme),
            ring: isFound(test),
            size: 0.15 + 1.85 * (finiteT(test.t) / largest) ** 2
          }
        );
      },
      describe: ({node}) => describe(view, node, testOf.get(node)),
      choose: choose && (({node}) => choose(node))
    }),
    minPanelWidth: 190,
    maxPanelWidth: 340,
    data: () => namedNodes(view, tests)
  });
}

export function nodeStrips(
  view: View,
  tests: readonly NodeTest[],
  chosen?: number,
  choose?: (node: number) => void
): HTMLElement {
  const systems = view.manifest.systems.map(({name}) => name);
  const x = ({t}: NodeTest) => finiteT(t);
  // Multiples of the golden ratio spread a system's nodes evenly across its row.
  const y = ({node}: NodeTest) => systems.indexOf(view.nodes[node].system) + 0.5 * (((node * 0.618) % 1) - 0.5);
  return figure({
    name: "node-effects",
    title: "Each node's effect, by system",
    subtitle: `${heading(view)} One mark for each node. Its height within its row means nothing.`,
    legend: (theme) => [
      ...legendOf(view, tests, theme),
      ...(chosen === undefined ? [] : [{label: "Chosen", color: theme.chosen, symbol: "ring" as const}])
    ],
    render(frame) {
      const {theme} = frame;
      const signs = [tests.filter(({t}) => t >= 0), tests.filter(({t}) => t < 0)].filter(({length}) => length > 0);
      const plot = chart(frame, {
        ...rows(frame, systems, systems.length > 30 ? 14 : 26),
        x: {label: tLabel(view), grid: true, inset: 10},
        marks: [
          Plot.ruleX([0], {stroke: theme.faint}),
          signs.map((own) => {
            const {color, symbol} = lookOf(view, own[0], theme);
            return Plot.dot(own, {x, y, r: 2.6, fill: color, fillOpacity: 0.8, symbol, className: "nodes"});
          }),
          Plot.dot(tests.filter(isFound), {x, y, r: 5, stroke: theme.foreground, strokeWidth: 1, className: "found"}),
          Plot.dot(
            tests.filter(({node}) => node === chosen),
            {x, y, r: 7.5, stroke: theme.chosen, strokeWidth: 2}
          )
        ]
      });
      const place = placer(plot);
      return pointable<NodeTest, typeof plot>(plot, {
        find: nearest(tests, (test) => place(x(test), y(test))),
        describe: (test) => describe(view, test.node, test),
        choose: choose && (({node}) => choose(node))
      });
    },
    data: () => namedNodes(view, tests)
  });
}
