// What the page and its workers say to one another.
import type {Failure} from "../../engine/host.js";
import type {Progress} from "../../engine/notice.js";

/** Each file by its absolute path, with a stamp that no other contents have had. */
export type StampedFiles = Map<string, {blob: Blob; stamp: string}>;

export interface Order {
  job: string;
  args: unknown[];
  files: StampedFiles;
  version: string;
  cores: number;
}

/** The first kind makes a worker the coordinator, and the second makes it one of the coordinator's threads. */
export type ToWorker = {order: Order} | {port: MessagePort; files: StampedFiles} | {cancel: true};

export type ToPage =
  | {progress: Parameters<Progress>}
  /** Asks for a thread at the other end of this port. */
  | {port: MessagePort}
  | {result: unknown}
  | Failure;
