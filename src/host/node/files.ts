import {createHash} from "node:crypto";
import {closeSync, openSync, readSync, statSync} from "node:fs";
import {globSync} from "tinyglobby";
import type {Files} from "../../engine/files.js";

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
    parts.reduce((hash, part) => hash.update(part as string | Uint8Array), createHash("sha256")).digest("hex")
};
