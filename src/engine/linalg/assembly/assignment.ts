// Every array here holds i32.
import {getInteger, setInteger} from "./vector";

const FAR: i32 = 1 << 30;

/**
 * Renames n `labels`, from 0 to k − 1, to agree with `reference` as often as possible, and returns how often they still
 * differ. This is the Hungarian algorithm by shortest augmenting paths. `scratch` holds (k + 1)(k + 6) zeros.
 */
export function matchLabels(reference: usize, labels: usize, n: i32, k: i32, scratch: usize): i32 {
  const size = ((k + 1) as usize) << 2;
  const rowOf = scratch;
  const costs = scratch + 6 * size;
  for (let i = 0; i < n; ++i) add(costs, getInteger(reference, i) * k + getInteger(labels, i), -1);
  for (let row = 0; row < k; ++row) assign(row, k, costs, rowOf, size);
  let different = 0;
  for (let i = 0; i < n; ++i) {
    setInteger(labels, i, getInteger(rowOf, getInteger(labels, i)) - 1);
    different += i32(getInteger(labels, i) != getInteger(reference, i));
  }
  return different;
}

/** Adds a row to the matching. `rowOf` holds each column's row + 1, and five more arrays of `size` bytes follow it. */
function assign(row: i32, k: i32, costs: usize, rowOf: usize, size: usize): void {
  const rowPrice = rowOf + size;
  const columnPrice = rowPrice + size;
  const slack = columnPrice + size;
  const cameFrom = slack + size;
  const reached = cameFrom + size;
  memory.fill(reached, 0, size);
  for (let j = 0; j < k; ++j) setInteger(slack, j, FAR);

  // The path starts from a spare column, k, and grows until it reaches a free one.
  let column = k;
  setInteger(rowOf, k, row + 1);
  while (getInteger(rowOf, column) > 0) {
    setInteger(reached, column, 1);
    const from = getInteger(rowOf, column) - 1;
    let least = FAR;
    let nearest = 0;
    for (let j = 0; j < k; ++j) {
      if (getInteger(reached, j)) continue;
      const reduced = getInteger(costs, from * k + j) - getInteger(rowPrice, from) - getInteger(columnPrice, j);
      if (reduced < getInteger(slack, j)) {
        setInteger(slack, j, reduced);
        setInteger(cameFrom, j, column);
      }
      if (getInteger(slack, j) >= least) continue;
      least = getInteger(slack, j);
      nearest = j;
    }
    for (let j = 0; j <= k; ++j) {
      if (getInteger(reached, j)) add(rowPrice, getInteger(rowOf, j) - 1, least);
      add(getInteger(reached, j) ? columnPrice : slack, j, -least);
    }
    column = nearest;
  }
  for (; column != k; column = getInteger(cameFrom, column)) {
    setInteger(rowOf, column, getInteger(rowOf, getInteger(cameFrom, column)));
  }
}

function add(array: usize, i: i32, amount: i32): void {
  setInteger(array, i, getInteger(array, i) + amount);
}
