declare module "observablehq:stdlib" {
  export interface Attachment {
    size: number;
    arrayBuffer(): Promise<ArrayBuffer>;
  }
  /** The name must be a literal, since Framework finds a page's files by reading its code. */
  export function FileAttachment(name: string): Attachment;
}
