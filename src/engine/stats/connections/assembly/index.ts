export {flipScores, prepareStatistics, refit, relabelGroups} from "./statistics";
export {countSizes, findLargest} from "./sizes";
export {prepareSweep, sweep} from "./sweep";

/** Room that lasts until `release`. It may grow the memory, which invalidates every earlier view. */
export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

export function release(): void {
  heap.reset();
}
