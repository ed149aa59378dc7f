/** Framework's names for the libraries that pages use, with the types of the packages behind them. */

declare module "npm:@observablehq/plot" {
  export * from "npm:@observablehq/plot";
}

declare module "npm:apache-arrow" {
  export * from "npm:apache-arrow";
}

declare module "npm:d3" {
  export * from "npm:d3";
}

declare module "npm:fflate" {
  export * from "npm:fflate";
}

declare module "npm:htl" {
  export * from "npm:htl";
}

declare module "observablehq:stdlib" {
  export interface Attachment {
    size: number;
    arrayBuffer(): Promise<ArrayBuffer>;
  }
  /** The name must be a literal, since Framework finds a page's files by reading its code. */
  export function FileAttachment(name: string): Attachment;
}
