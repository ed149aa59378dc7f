export interface AtlasNode {
  name: string;
  /** Null for every node when systems must come from the pooled communities. */
  system: string | null;
  position?: [number, number, number];
}
