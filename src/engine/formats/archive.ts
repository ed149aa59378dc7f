import {refuse} from "../problems.js";
import type {Archive} from "./array.js";
import {hasMagic} from "./binary.js";
import {notParcellated, readCifti} from "./cifti.js";
import {openHdf5} from "./hdf5.js";
import {readMat5} from "./mat5.js";
import {readNpy, readNpz} from "./numpy.js";
import {type Source, head} from "./source.js";
import {isZip} from "./zip.js";

/** Opens a binary file by its first bytes, whatever its name. Returns undefined for anything else, such as text. */
export async function openArchive(source: Source, path: string): Promise<Archive | undefined> {
  const bytes = await head(source, 520);
  const has = (at: number, magic: string) => hasMagic(bytes, at, magic);
  const matlab = has(0, "MATLAB 7.3") || has(512, "\x89HDF");
  if (matlab || has(0, "\x89HDF")) return openHdf5(source.files, path, matlab);
  if (has(344, "n+1\0")) notParcellated();
  if (bytes[0] === 0x80 && bytes[1] <= 5)
    refuse("This is a Python pickle, which is not safe to open.", "Save the array with numpy.save.");
  const read = has(0, "\x93NUMPY")
    ? readNpy
    : isZip(bytes)
      ? readNpz
      : has(124, "\0\x01IM") || has(124, "\x01\0MI")
        ? readMat5
        : has(4, "n+2\0") && readCifti;
  return read ? {variables: await read(source), close() {}} : undefined;
}
