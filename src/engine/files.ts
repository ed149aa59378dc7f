export interface FileStatus {
  isFolder: boolean;
  size: number;
  /** When it last changed, in milliseconds. */
  changed: number;
  /** Text that differs whenever the file's contents might. */
  stamp: string;
}

export interface GlobOptions {
  ignore?: string[];
  /** How many folders to go down. */
  deep?: number;
}

/** A study's files, wherever they lie. Paths are absolute, with `/` between their parts. Each thread has its own. */
export interface Files {
  /** Undefined when there is nothing at `path`. */
  stat(path: string): FileStatus | undefined;
  /** Fills `target` from `offset` on, and returns how many bytes there were. */
  read(path: string, target: Uint8Array, offset: number): number;
  /** The files below `folder` that match, relative to it and in no order. Hidden files match no wildcard. */
  glob(folder: string, pattern: string, options?: GlobOptions): string[];
  /** The SHA-256 of these parts in a row, in hexadecimal. A host's own is many times as fast as any script. */
  digest(...parts: (string | ArrayBufferView)[]): string;
}
