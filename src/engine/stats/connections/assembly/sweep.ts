// Grows the components of one resample's t from the strongest edge down, each sign apart. One bucket sort and one
// union–find pass serve every step of TFNBS and every threshold of the network-based statistic.

import {OCTAVES, SIZE_BITS, binOf, floorOf} from "./sizes";

// A table of bins, this fine, leads from a size to its step.
const DIGITS = 8;
const BINS = OCTAVES << DIGITS;

let nodeCount = 0;
let entryCount = 0;
let stepCount = 0;
let bounds: usize = 0;
let gains: usize = 0;
let slots: usize = 0;
let lowestSlotted = 0;

/** For each bin, the bounds that lie below all of it. */
let firstSteps: usize = 0;
/** Each packed entry's two nodes, as u16. */
let pairs: usize = 0;
/** extent^E, for every extent. */
let powers: usize = 0;
/** Each entry's bucket: twice the number of bounds that it exceeds, and 1 more if it is negative. */
let buckets: usize = 0;
let bucketEnds: usize = 0;
let sorted: usize = 0;
/** The entries in buckets from `firstSorted` on. The weaker ones are seldom needed, and are sorted only then. */
let strong: usize = 0;
let firstSorted = 0;
/** The weakest bucket whose entries the last sweep needed. It guides the next one's work, and changes no result. */
let lowestNeeded = 0;
/** Where each bucket's next entry goes. */
let bucketPlaces: usize = 0;
let components: usize = 0;
/** The roots of the components that have an edge. */
let roots: usize = 0;
let rootCount = 0;

/** A node, which describes its component while it is the root. */
@unmanaged
class Component {
  parent!: Component;
  nodes!: i32;
  edges!: i32;
  /** Where it stands in `roots`. */
  place!: i32;
  /** Σ |t| over its edges. */
  total!: f64;
  /** The best score so far among its edges. */
  score!: f64;
}

function get(array: usize, i: i32): i32 {
  return load<i32>(array + ((i as usize) << 2));
}

function set(array: usize, i: i32, value: i32): void {
  store<i32>(array + ((i as usize) << 2), value);
}

function doubleAt(array: usize, i: i32): usize {
  return array + ((i as usize) << 3);
}

function raise(maximum: usize, value: f64): void {
  if (value > load<f64>(maximum)) store<f64>(maximum, value);
}

function componentOf(node: i32): Component {
  return changetype<Component>(components + (node as usize) * offsetof<Component>());
}

function rootAt(place: i32): Component {
  return changetype<Component>(get(roots, place) as usize);
}

/**
 * A step is a bound on |t|. `stepBounds` (f32) ascend, and end with one more that is infinite. `stepGains` (f64) is each
 * step's height^H, or 0. `stepSlots` (i32) is its place among the thresholds, or −1.
 */
export function prepareSweep(
  nodes: i32,
  steps: i32,
  stepBounds: usize,
  stepGains: usize,
  stepSlots: usize,
  extentPower: f64
): void {
  nodeCount = nodes;
  entryCount = (nodes * (nodes + 1)) / 2;
  stepCount = steps;
  bounds = stepBounds;
  gains = stepGains;
  slots = stepSlots;
  lowestSlotted = 0;
  while (lowestSlotted < steps && get(slots, lowestSlotted) < 0) ++lowestSlotted;

  firstSteps = heap.alloc(BINS << 2);
  pairs = heap.alloc(entryCount << 2);
  powers = heap.alloc((entryCount + 1) << 3);
  buckets = heap.alloc(entryCount << 2);
  bucketEnds = heap.alloc((steps + 1) << 3);
  bucketPlaces = heap.alloc((steps + 1) << 3);
  sorted = heap.alloc(entryCount << 2);
  strong = heap.alloc((entryCount + 1) << 2);
  components = heap.alloc(nodes * offsetof<Component>());
  roots = heap.alloc(nodes << 2);
  for (let bin = 0, step = 0; bin < BINS; ++bin) {
    while (bin > 0 && get(bounds, step) < floorOf(bin, DIGITS)) ++step;
    set(firstSteps, bin, step);
  }
  for (let i = 0, entry = 0; i < nodes; ++i) for (let j = 0; j <= i; ++j) set(pairs, entry++, (i << 16) | j);
  for (let extent = 0; extent <= entryCount; ++extent) {
    store<f64>(doubleAt(powers, extent), Math.pow(extent, extentPower));
  }
}

/**
 * `t` is a packed matrix of f32, under 1024 in size, and 0 on the diagonal. From its second entry on, `maxima` (f64)
 * is raised to the largest TFNBS score, and then each threshold's largest extent and intensity.
 * `scores` (f64) may be 0; otherwise each entry's own TFNBS score is added to it.
 */
export function sweep(t: usize, maxima: usize, scores: usize): void {
  sortStrong(t, scores ? 0 : max(0, lowestNeeded - 4));
  lowestNeeded = 2 * stepCount;
  for (let sign = 0; sign < 2; ++sign) {
    for (let node = 0; node < nodeCount; ++node) {
      const component = componentOf(node);
      memory.fill(changetype<usize>(component), 0, offsetof<Component>());
      component.parent = component;
      component.nodes = 1;
    }
    rootCount = 0;
    for (let step = stepCount - 1; step >= 0; --step) {
      const bucket = 2 * (step + 1) + sign;
      const start = get(bucketEnds, bucket - 1);
      const end = get(bucketEnds, bucket);
      // Once one component spans the nodes, the many weak edges need only be counted.
      if (step < lowestSlotted && rootCount == 1 && rootAt(0).nodes == nodeCount) {
        rootAt(0).edges += end - start;
      } else {
        if (bucket < firstSorted) sortWeak();
        lowestNeeded = min(lowestNeeded, bucket);
        addEdges(t, start, end);
      }
      measure(step, maxima);
      if (scores) scoreEdges(step, sign, scores);
    }
    for (let k = 0; k < rootCount; ++k) raise(maxima + 8, rootAt(k).score);
  }
}

/** Counts every bucket, and sorts those from `first` on. */
function sortStrong(t: usize, first: i32): void {
  // Locals stay in registers, where globals would be read again after every store.
  const count = entryCount;
  const table = firstSteps;
  const limits = bounds;
  const keys = buckets;
  const ends = bucketEnds;
  const list = strong;
  let listed = 0;
  memory.fill(ends, 0, (stepCount + 1) << 3);
  for (let entry = 0; entry < count; ++entry) {
    const bits = get(t, entry);
    const size = bits & SIZE_BITS;
    let step = get(table, binOf(size, DIGITS));
    while (size > get(limits, step)) ++step;
    const bucket = 2 * step + (bits >>> 31);
    set(keys, entry, bucket);
    set(ends, bucket, get(ends, bucket) + 1);
    set(list, listed, entry);
    listed += i32(bucket >= first);
  }
  for (let bucket = 0, start = 0; bucket < 2 * (stepCount + 1); ++bucket) {
    set(bucketPlaces, bucket, start);
    set(ends, bucket, (start += get(ends, bucket)));
  }
  for (let k = 0; k < listed; ++k) place(get(list, k));
  firstSorted = first;
}

function sortWeak(): void {
  for (let entry = 0; entry < entryCount; ++entry) if (get(buckets, entry) < firstSorted) place(entry);
  firstSorted = 0;
}

function place(entry: i32): void {
  const bucket = get(buckets, entry);
  const at = get(bucketPlaces, bucket);
  set(sorted, at, entry);
  set(bucketPlaces, bucket, at + 1);
}

function addEdges(t: usize, start: i32, end: i32): void {
  for (let k = start; k < end; ++k) {
    const entry = get(sorted, k);
    const pair = get(pairs, entry);
    const size = reinterpret<f32>(get(t, entry) & SIZE_BITS) as f64;
    const one = find(pair >>> 16);
    const other = find(pair & 0xffff);
    const root = one == other ? one : join(one, other);
    ++root.edges;
    root.total += size;
  }
}

function find(node: i32): Component {
  const own = componentOf(node);
  let root = own.parent;
  while (root.parent != root) own.parent = root = root.parent;
  return root;
}

function join(one: Component, other: Component): Component {
  const root = one.nodes >= other.nodes ? one : other;
  const rest = root == one ? other : one;
  if (root.nodes == 1) enlist(root, rootCount++);
  if (rest.nodes > 1) enlist(rootAt(--rootCount), rest.place);
  rest.parent = root;
  root.nodes += rest.nodes;
  root.edges += rest.edges;
  root.total += rest.total;
  root.score = max(root.score, rest.score);
  return root;
}

function enlist(root: Component, place: i32): void {
  root.place = place;
  set(roots, place, changetype<usize>(root) as i32);
}

function gainOf(root: Component, step: i32): f64 {
  return load<f64>(doubleAt(powers, root.edges)) * load<f64>(doubleAt(gains, step));
}

function measure(step: i32, maxima: usize): void {
  const slot = get(slots, step);
  const threshold = reinterpret<f32>(get(bounds, step)) as f64;
  for (let k = 0; k < rootCount; ++k) {
    const root = rootAt(k);
    root.score += gainOf(root, step);
    if (slot < 0) continue;
    raise(doubleAt(maxima, 2 + 2 * slot), root.edges);
    raise(doubleAt(maxima, 3 + 2 * slot), root.total - root.edges * threshold);
  }
}

function scoreEdges(step: i32, sign: i32, scores: usize): void {
  for (let bucket = 2 * (step + 1) + sign; bucket < 2 * (stepCount + 1); bucket += 2) {
    for (let k = get(bucketEnds, bucket - 1); k < get(bucketEnds, bucket); ++k) {
      const entry = get(sorted, k);
      const score = doubleAt(scores, entry);
      store<f64>(score, load<f64>(score) + gainOf(find(get(pairs, entry) >>> 16), step));
    }
  }
}
