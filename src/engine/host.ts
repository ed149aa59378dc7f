import type {Problem} from "./errors.js";
import type {Files} from "./files.js";

/** All that the engine needs of the computer that it runs on. src/host has one for Node, and one for browsers. */
export interface Host extends ThreadHost {
  /** netcohort's own, for the manifest. */
  version: string;
  /** How many threads to use, unless told otherwise. */
  cores: number;
  /** Starts a thread that calls `answerBatches`. Without this, the calling thread does all the work. */
  startThread?(listener: ThreadListener): ThreadPort;
  /** For the stages and tables of whole studies. */
  cache?: Cache;
}

/** What each thread has of its own. */
export interface ThreadHost {
  files: Files;
  scanCache?: ScanCache;
  spills?: Spills;
}

/**
 * Keeps plain data: whatever `structuredClone` takes. It only ever saves time, so an entry that cannot be read or
 * written is a miss and never an error. It never gives back what another version of the code put in.
 */
export interface Cache {
  /** A copy that is the caller's to change. */
  get<T>(key: string): T | undefined;
  set(key: string, value: unknown): void;
}

/** For single scans, and seen by every thread. */
export interface ScanCache extends Cache {
  /** Whether it could hold this many bytes of networks. */
  hasRoom(bytes: number): boolean;
  /** Fills `into` with a network's entries from `start` on, and says whether they were there and sound. */
  readNetwork(key: string, into: Float64Array, start?: number): boolean;
  writeNetwork(key: string, network: Float64Array): void;
}

/** Room outside memory for one analysis's networks, a slot for each. It is plain data, which any thread can use. */
export interface Spill {
  file: number;
  /** The entries in a slot. */
  length: number;
  /** One for each slot, in memory that the threads share. */
  states: Uint8Array;
}

/** Like a cache, a spill only ever saves time: what cannot be written to it is read again from where it came. */
export interface Spills {
  /** Undefined if there is no room. */
  open(count: number, length: number): Spill | undefined;
  /** Fills `into` with a slot's entries from `start` on, and says whether they were there. */
  read(spill: Spill, slot: number, into: Float64Array, start?: number): boolean;
  write(spill: Spill, slot: number, network: Float64Array): void;
  clear(spill: Spill): void;
  close(spill: Spill): void;
}

/** Work for a thread: one function of analysis/tasks, on each input. */
export interface Batch {
  task: string;
  inputs: unknown[];
}

/** An error loses its class between threads, so the user's mistakes travel as plain data. */
export type Failure = {problems: readonly Problem[]} | {error: Error};

export type Reply = {outputs: unknown[]} | Failure;

export interface ThreadPort {
  post(batch: Batch): void;
  close(): void;
}

export interface ThreadListener {
  reply(reply: Reply): void;
  /** The thread has died. */
  fail(error: Error): void;
}
