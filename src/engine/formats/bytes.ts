import type {Files} from "../files.js";
import {MAX_BYTES, limitBytes, tooLarge} from "../limits.js";
import {damaged, noSuchFile, refuse} from "../problems.js";
import {latin1} from "./binary.js";

/** Returns a function that lends one growing buffer, so that a long run of scans makes no garbage. */
export function reusableBuffer<T extends Uint8Array | Float64Array>(
  Type: new (length: number) => T
): (length: number) => T {
  let buffer = new Type(0);
  return (length) => {
    if (buffer.length < length) buffer = new Type(Math.ceil(length * 1.125));
    return buffer.subarray(0, length) as T;
  };
}

export function sizeOf(files: Files, path: string): number {
  const {isFolder, size} = files.stat(path) ?? noSuchFile();
  if (isFolder) refuse("This is a folder, not a file.", "Name a file inside it.");
  return size;
}

export function readWhole(
  files: Files,
  path: string,
  allocate: (length: number) => Uint8Array = (length) => new Uint8Array(length)
): Uint8Array {
  const size = sizeOf(files, path);
  limitBytes(size);
  return readAt(files, path, allocate(size), 0);
}

export function readAt(files: Files, path: string, target: Uint8Array, offset: number): Uint8Array {
  if (files.read(path, target, offset) < target.length) damaged("it ends too soon");
  return target;
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export function gunzipped(bytes: Uint8Array, files: Files): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  try {
    return files.zlib.gunzip(bytes, MAX_BYTES);
  } catch (error) {
    if (error instanceof RangeError) tooLarge("1 GiB");
    damaged("it does not decompress");
  }
}

/** Refuses what is plainly not delimited text, saying what it is where that shows. */
export function requireText(bytes: Uint8Array): void {
  const head = latin1(bytes, 0, 512);
  if (/^(version https:\/\/git-lfs|\/annex\/objects\/|(\.\.\/)*\.git\/annex\/)/.test(head)) {
    refuse("This is a pointer to data that have not been fetched.", "Run git lfs pull or datalad get.");
  }
  if (head.startsWith("\xd0\xcf\x11\xe0")) {
    refuse("This is an old or password-protected Excel workbook.", "Save it as .xlsx or CSV, without a password.");
  }
  if (head.includes("\0")) {
    refuse(
      "This is neither text nor a binary format that netcohort reads.",
      "Use delimited text, .xlsx, .npy, .npz, .mat, HDF5, .rds, .RData, GIFTI, or CIFTI pconn or ptseries."
    );
  }
}
