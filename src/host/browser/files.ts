import {sha256} from "@noble/hashes/sha2";
import {bytesToHex} from "@noble/hashes/utils";
import {dirname} from "pathe";
import picomatch from "picomatch/posix.js";
import type {Files, GlobOptions} from "../../engine/files.js";
import {fromText} from "../../engine/formats/binary.js";
import {noSuchFile, refuse} from "../../engine/problems.js";
import {mountBlob} from "./hdf5.js";
import {scriptZlib} from "./zlib.js";

declare const FileReaderSync: new () => {readAsArrayBuffer(blob: Blob): ArrayBuffer};

/** Each read is a call to another process, so a small one takes this much, for those that follow it. */
const BLOCK = 2 ** 16;

/** The files that someone chose, by their absolute paths. Only a web worker can read them. */
export function browserFiles(blobs: ReadonlyMap<string, Blob>): Files {
  const folders = new Set(["/"]);
  for (const path of blobs.keys()) for (let up = dirname(path); !folders.has(up); up = dirname(up)) folders.add(up);
  const blobAt = (path: string) => blobs.get(path) ?? noSuchFile();
  let block = {path: "", offset: 0, bytes: new Uint8Array(0)};
  return {
    stat(path) {
      const blob = blobs.get(path) as File | undefined;
      if (!blob && !folders.has(path)) return;
      const [size, changed] = [blob?.size ?? 0, blob?.lastModified ?? 0];
      return {isFolder: !blob, size, changed, stamp: [changed, size].join()};
    },
    read(path, target, offset) {
      const from = offset - block.offset;
      if (path !== block.path || from < 0 || from + target.length > block.bytes.length) {
        const bytes = readBlob(blobAt(path).slice(offset, offset + Math.max(BLOCK, target.length)));
        if (bytes.length > BLOCK) return (target.set(bytes), bytes.length);
        block = {path, offset, bytes};
      }
      const bytes = block.bytes.subarray(offset - block.offset).subarray(0, target.length);
      target.set(bytes);
      return bytes.length;
    },
    glob: (folder, pattern, options) => globPaths(blobs.keys(), folder, pattern, options),
    digest(...parts) {
      const hash = sha256.create();
      for (const part of parts)
        hash.update(
          typeof part === "string" ? fromText(part) : new Uint8Array(part.buffer, part.byteOffset, part.byteLength)
        );
      return bytesToHex(hash.digest());
    },
    zlib: scriptZlib,
    mountHdf5: (path) => mountBlob(blobAt(path))
  };
}

function readBlob(blob: Blob): Uint8Array<ArrayBuffer> {
  const reader = new FileReaderSync();
  try {
    return new Uint8Array(reader.readAsArrayBuffer(blob));
  } catch {
    refuse("The file was changed, moved or locked after it was chosen.", "Choose the folder again.");
  }
}

/** Matches as tinyglobby does on a disk, with its matcher and its options. A folder that is ignored hides all below it. */
function globPaths(
  paths: Iterable<string>,
  folder: string,
  pattern: string,
  {ignore = [], deep = Infinity}: GlobOptions = {}
): string[] {
  const root = folder.replace(/\/?$/, "/");
  const [matches, ignored] = [pattern, ignore].map((globs) => picomatch(globs, {posix: true}));
  return Array.from(paths, (path) => (path.startsWith(root) ? path.slice(root.length) : "")).filter((name) => {
    const parts = name.split("/");
    return (
      name &&
      parts.length <= deep + 1 &&
      matches(name) &&
      !parts.some((_, k) => ignored(parts.slice(0, k + 1).join("/")))
    );
  });
}
