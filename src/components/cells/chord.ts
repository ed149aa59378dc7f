import {arc, max, ribbon, select, sort, sum} from "npm:d3";
import type {Contrast, Manifest} from "../../engine/tables/manifest.js";
import {NEGATIVE_DASH} from "../brain.js";
import {drawing} from "../chart.js";
import {type Frame, type LegendEntry, figure} from "../figure.js";
import {clip, labelRoom, wrap} from "../figure/text.js";
import {capitalize, formatNumber} from "../format.js";
import {pointable} from "../tooltip.js";
import {type Cell, type CellTest, type Rule, cellKey, cellName, isRejected, pValues} from "./cell.js";
import {directions} from "./phrases.js";
import {testRows} from "./tests.js";

export interface ChordOptions {
  name: string;
  subtitle: string;
  contrast: Contrast;
  rule: Rule;
  choose?(cell: Cell): void;
}

interface Span {
  startAngle: number;
  endAngle: number;
}

interface Chord {
  test: CellTest;
  source: Span;
  target: Span;
}

/** Up to this many systems, their names fit round the ring without turning. */
const LEVEL_LABELS = 16;
const LABEL_SIZE = 11;

/** The rejected cells as ribbons between their systems. */
export function chordDiagram(tests: readonly CellTest[], {systems}: Manifest, options: ChordOptions): HTMLElement {
  const {name, subtitle, contrast, rule} = options;
  const rejected = tests.filter((test) => isRejected(test, rule));
  const signs = directions(contrast);
  const names = systems.map(({name}) => name);
  return figure({
    name,
    title: "The rejected cells",
    subtitle,
    caption:
      rejected.length > 0
        ? `A ribbon's width follows ${signs ? "|t|" : "√F"}. A loop is a cell within one system.`
        : "",
    legend: (theme): LegendEntry[] =>
      rejected.length === 0
        ? []
        : signs
          ? [
              {label: capitalize(signs[0]), color: theme.positive, symbol: "outline"},
              {label: capitalize(signs[1]), color: theme.negative, symbol: "outline", dash: NEGATIVE_DASH}
            ]
          : [{label: "Rejected", color: theme.positive, symbol: "outline"}],
    render: (frame) => draw(frame, rejected, names, options),
    data: () => testRows(tests, rule)
  });
}

/** Every system has an equal arc, whether or not a ribbon meets it, so that two diagrams can be compared. */
function layOutChords(tests: readonly CellTest[], names: readonly string[], size: (test: CellTest) => number): Chord[] {
  const step = (2 * Math.PI) / names.length;
  const chords = tests.map((test) => ({test, source: {} as Span, target: {} as Span}));
  const ends = names.map((): {span: Span; size: number; turn: number}[] => []);
  chords.forEach(({test, source, target}) => {
    const [a, b] = [names.indexOf(test.system_a), names.indexOf(test.system_b)];
    // Ends are ordered by how far clockwise their partner lies, so that ribbons from one arc do not cross.
    ends[a].push({span: source, size: size(test), turn: (b - a + names.length) % names.length});
    ends[b].push({
      span: target,
      size: size(test),
      turn: a === b ? names.length : (a - b + names.length) % names.length
    });
  });
  const busiest = max(ends, (own) => sum(own, ({size}) => size))!;
  const unit = Math.min((0.84 * step) / busiest, Math.min(0.2, 0.42 * step) / max(tests, size)!);
  ends.forEach((own, s) => {
    let angle = (s + 0.5) * step - (unit * sum(own, ({size}) => size)) / 2;
    for (const {span, size} of sort(own, ({turn}) => -turn)) {
      Object.assign(span, {startAngle: angle, endAngle: (angle += size * unit)});
    }
  });
  return chords;
}

/** The systems that have room for their names at this spacing, those with a ribbon first. The tooltip has the rest. */
function fittingNames(names: readonly string[], involved: ReadonlySet<string>, spacing: number): Set<string> {
  const apart = Math.ceil((LABEL_SIZE - 1) / spacing);
  const taken: number[] = [];
  for (const s of sort(names.keys(), (s) => !involved.has(names[s]))) {
    const clear = (other: number) => Math.min(Math.abs(s - other), names.length - Math.abs(s - other)) >= apart;
    if ((apart === 1 || involved.has(names[s])) && taken.every(clear)) taken.push(s);
  }
  return new Set(taken.map((s) => names[s]));
}

function draw(
  {width, theme}: Frame,
  tests: CellTest[],
  names: string[],
  {contrast, rule, choose}: ChordOptions
): Element {
  const level = names.length <= LEVEL_LABELS;
  const margin = labelRoom(names, width * 0.21, LABEL_SIZE);
  const radius = Math.min(Math.max(170, (names.length * LABEL_SIZE) / 6), width / 2 - 12 - margin);
  const height = Math.ceil(2 * radius + (level ? 70 : 28 + 2 * margin));
  const step = (2 * Math.PI) / names.length;
  const involved = new Set(tests.flatMap(({system_a, system_b}) => [system_a, system_b]));
  const root = drawing(width, height);
  const body = root.append("g").attr("transform", `translate(${width / 2},${height / 2})`);
  const band = arc<number>()
    .innerRadius(radius)
    .outerRadius(radius + 5)
    .startAngle((s) => (s + 0.05) * step)
    .endAngle((s) => (s + 0.95) * step);
  const system = body.append("g").attr("font-size", LABEL_SIZE).selectAll().data(names).join("g");
  system
    .append("path")
    .attr("d", (_, s) => band(s))
    .attr("fill", (name) => (involved.has(name) ? theme.foreground : theme.faint));
  const named = fittingNames(names, involved, (radius + 11) * step);
  system.append("text").each(function (name, s) {
    if (!named.has(name)) return;
    const angle = (s + 0.5) * step;
    const [dx, dy] = [Math.sin(angle), -Math.cos(angle)];
    const [x, y] = [dx * (radius + 11), dy * (radius + (level ? 16 : 11))];
    const turn = level ? 0 : (angle * 180) / Math.PI + (dx < 0 ? 90 : -90);
    const room = width / 2 - (level ? Math.abs(x) : radius + 11);
    const wrapped = level ? wrap(name, room, LABEL_SIZE) : [name];
    const lines = wrapped.length > 3 ? [...wrapped.slice(0, 2), wrapped.slice(2).join(" ")] : wrapped;
    select(this)
      .attr("transform", `translate(${x},${y})rotate(${turn})`)
      .attr("text-anchor", level && Math.abs(dx) < 0.01 ? "middle" : dx < 0 ? "end" : "start")
      .attr("fill", involved.has(name) ? theme.foreground : theme.muted)
      .selectAll()
      .data(lines)
      .join("tspan")
      .attr("x", 0)
      .attr("y", (_, line) => 4 + 12 * line - 6 * (lines.length - 1))
      .text((line) => clip(line, room, LABEL_SIZE));
  });

  // An infinite statistic, from a cell that does not vary, must still have a width.
  const size = ({statistic}: CellTest) =>
    Math.min(1e3, contrast.kind === "omnibus" ? Math.sqrt(statistic) : Math.abs(statistic));
  const shape = ribbon<Chord, Span>().radius(radius - 2);
  const color = ({test}: Chord) => (test.statistic < 0 ? theme.negative : theme.positive);
  body
    .append("g")
    .attr("class", "ribbons")
    .attr("fill-opacity", 0.38)
    .attr("stroke-width", tests.length > 20 ? 0.4 : 0.8)
    .selectAll()
    .data(layOutChords(tests, names, size))
    .join("path")
    .attr("data-cell", ({test}) => cellKey(test))
    .attr("d", (chord) => shape(chord) as unknown as string)
    .attr("fill", color)
    .attr("stroke", color)
    .attr("stroke-dasharray", ({test}) => (test.statistic < 0 ? NEGATIVE_DASH : null));
  if (tests.length === 0) {
    body
      .append("text")
      .attr("text-anchor", "middle")
      .attr("dy", "0.35em")
      .attr("fill", theme.muted)
      .text("No cell is rejected");
  }
  return pointable(root.node()!, {
    find: (x, y, target) =>
      target.hasAttribute("data-cell") ? select<Element, Chord>(target).datum().test : undefined,
    describe: (test) => [
      cellName(test),
      `${contrast.kind === "omnibus" ? "F" : "t"} ${formatNumber(test.statistic)}, ${pValues(test, rule)}`
    ],
    choose
  });
}
