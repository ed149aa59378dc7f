import {refuse} from "../problems.js";
import {isNetcc, isRoiStats, readNetcc, readRoiStats} from "./afni.js";
import type {Archive, Contents, Variable} from "./array.js";
import {hasMagic} from "./binary.js";
import {notParcellated, readCifti} from "./cifti.js";
import {isGifti, readGifti} from "./gifti.js";
import {openHdf5} from "./hdf5.js";
import {isMat4, readMat4} from "./mat4.js";
import {readMat5} from "./mat5.js";
import {readNpy, readNpz} from "./numpy.js";
import {isOctaveText, readOctaveText} from "./octave-text.js";
import {isRData, readRData} from "./r-data.js";
import {type Source, head} from "./source.js";
import {isZip, listZip} from "./zip.js";

type Reader = (source: Source, path: string) => Promise<Variable[] | Contents | Archive>;

/** How many of a file's first bytes tell its format. */
export const SIGNATURE = 520;

/** The reader for a file that starts with these bytes. Undefined for anything else, such as delimited text. */
export function readerFor(start: Uint8Array): Reader | undefined {
  const has = (at: number, magic: string) => hasMagic(start, at, magic);
  if (has(0, "\x89HDF")) return ({files}, path) => openHdf5(files, path, 0, false);
  if (has(0, "MATLAB 7.3") || has(512, "\x89HDF"))
    return ({files}, path) => openHdf5(files, path, 512, has(0, "MATLAB"));
  if (has(0, "\x93NUMPY")) return readNpy;
  if (isZip(start)) return readZip;
  if (has(124, "\0\x01IM") || has(124, "\x01\0MI")) return readMat5;
  if (has(4, "n+2\0")) return readCifti;
  if (has(344, "n+1\0")) return notParcellated;
  if (isRData(start)) return readRData;
  if (isMat4(start)) return readMat4;
  if (isOctaveText(start)) return readOctaveText;
  if (isGifti(start)) return readGifti;
  if (isNetcc(start)) return readNetcc;
  if (isRoiStats(start)) return readRoiStats;
  if (has(0, "Octave-1-"))
    return () => refuse("This is Octave's own binary format.", "Save it with -v7, -text or -hdf5.");
  if (start[0] === 0x80 && start[1] <= 5)
    return () => refuse("This is a Python pickle, which is not safe to open.", "Save the array with numpy.save.");
}

/** Opens a file by its first bytes, whatever its name. Returns undefined for delimited text. */
export async function openArchive(source: Source, path: string): Promise<Archive | undefined> {
  const contents = await readerFor(await head(source, SIGNATURE))?.(source, path);
  return contents && {close() {}, ...(Array.isArray(contents) ? {variables: contents} : contents)};
}

async function readZip(source: Source): Promise<Variable[] | Contents> {
  const entries = await listZip(source);
  if (entries.some(({name}) => name.endsWith(".npy"))) return readNpz(entries);
  return {variables: [], sheets: await (await import("./xlsx.js")).readSheets(entries)};
}
