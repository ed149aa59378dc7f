export type Position = [x: number, y: number, z: number];

export type Hemisphere = "left" | "right";

export interface AtlasNode {
  name: string;
  /** Null for every node when systems must come from the pooled communities. */
  system: string | null;
  hemisphere?: Hemisphere;
  position?: Position;
}

/** The system of nodes that are given none. */
export const UNASSIGNED = "Unassigned";

/** The most that can be read. They make 465 cells. */
export const MOST_SYSTEMS = 30;
