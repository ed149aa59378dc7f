import {createHash} from "node:crypto";
import {closeSync, openSync, readSync, statSync} from "node:fs";
import {Readable, pipeline} from "node:stream";
import zlib from "node:zlib";
import {globSync} from "tinyglobby";
import type {Files, Zlib} from "../../engine/files.js";
import {mountHdf5} from "./hdf5.js";

const chunkSize = 2 ** 18;

const nativeZlib: Zlib = {
  gunzip: (bytes, maxOutputLength) => zlib.gunzipSync(bytes, {maxOutputLength, chunkSize}),
  inflate(chunks, raw) {
    const inflater = (raw ? zlib.createInflateRaw : zlib.createUnzip)({chunkSize});
    // The pipeline's errors also end the iteration, where they are handled.
    return pipeline(Readable.from(chunks, {highWaterMark: 1}), inflater, () => {});
  },
  // Node has had zlib.crc32 since 20.15; before that, archives go unchecked.
  crc32: (bytes, sum) => zlib.crc32?.(bytes, sum) ?? NaN
};

/** This computer's disks. */
export const diskFiles: Files = {
  stat(path) {
    const status = statSync(path, {bigint: true, throwIfNoEntry: false});
    if (!status) return;
    const {size, ctimeMs, ctimeNs, mtimeNs, ino} = status;
    const stamp = [ctimeNs, mtimeNs, size, ino].join();
    return {isFolder: status.isDirectory(), size: Number(size), changed: Number(ctimeMs), stamp};
  },
  read(path, target, offset) {
    const descriptor = openSync(path, "r");
    try {
      let done = 0;
      for (let count = 1; count > 0 && done < target.length; done += count) {
        count = readSync(descriptor, target, done, target.length - done, offset + done);
      }
      return done;
    } finally {
      closeSync(descriptor);
    }
  },
  glob: (cwd, pattern, options) => globSync(pattern, {...options, cwd, expandDirectories: false}),
  digest: (...parts) =>
    parts.reduce((hash, part) => hash.update(part as string | Uint8Array), createHash("sha256")).digest("hex"),
  zlib: nativeZlib,
  mountHdf5
};
