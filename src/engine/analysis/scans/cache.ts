import {createHash, randomUUID} from "node:crypto";
import {closeSync, mkdirSync, openSync, readFileSync, readdirSync, readvSync, renameSync, rmSync} from "node:fs";
import {statSync, statfsSync, utimesSync, writeFileSync, writevSync} from "node:fs";
import {join} from "node:path";
import envPaths from "env-paths";
import type {Packed} from "../../linalg/packed.js";

// The cache only ever saves time. An entry that cannot be read or written is a miss, never an error.

export interface Cache {
  folder: string;
  /** A hash of the code that fills it, so that no other build's entry is taken. */
  build: string;
  /** Whether the disk has room for the prepared networks, as well as their decompositions. */
  keepsNetworks: boolean;
}

const DAY = 86_400_000;
const KEEP_DAYS = 30;

/** Undefined when the folder cannot be made. `bytes` is the size of all the cohort's networks. */
export function openCache(codeFile: string, bytes: number): Cache | undefined {
  return attempt(() => {
    const folder = join(process.env.NETCOHORT_CACHE || envPaths("netcohort", {suffix: ""}).cache, "scans");
    mkdirSync(folder, {recursive: true, mode: 0o700});
    attempt(() => prune(folder));
    const {bavail, bsize} = statfsSync(folder);
    return {folder, build: sha256(readFileSync(codeFile)), keepsNetworks: bytes < (bavail * bsize) / 4};
  });
}

export function cacheKey({build}: Cache, ...parts: unknown[]): string {
  return sha256(JSON.stringify([build, ...parts]));
}

export function readRecord<T>({folder}: Cache, key: string): T | undefined {
  return attempt(() => JSON.parse(readFileSync(touch(join(folder, `${key}.json`)), "utf8")));
}

export function writeRecord({folder}: Cache, key: string, record: unknown): void {
  writeWhole(join(folder, `${key}.json`), [Buffer.from(JSON.stringify(record))]);
}

/** Fills `network`, and says whether the entry was there and whole. */
export function readNetwork({folder}: Cache, key: string, network: Packed): boolean {
  const stored = new Int32Array(1);
  const size = attempt(() =>
    withFile(touch(join(folder, `${key}.bin`)), "r", (file) => readvSync(file, [network, stored]))
  );
  return size === network.byteLength + stored.byteLength && stored[0] === checksum(network);
}

export function writeNetwork({folder, keepsNetworks}: Cache, key: string, network: Packed): void {
  if (keepsNetworks) writeWhole(join(folder, `${key}.bin`), [network, Int32Array.of(checksum(network))]);
}

function checksum(network: Packed): number {
  const words = new Int32Array(network.buffer, network.byteOffset, network.length * 2);
  let sum = 1;
  for (let i = 0; i < words.length; i += 2) sum = (sum + words[i] + words[i + 1]) | 0;
  return sum;
}

function writeWhole(path: string, parts: NodeJS.ArrayBufferView[]): void {
  const temporary = `${path}.${randomUUID()}`;
  try {
    withFile(temporary, "w", (file) => writevSync(file, parts));
    renameSync(temporary, path);
  } catch {
    attempt(() => rmSync(temporary));
  }
}

/** Once a day, deletes the entries that have not been used for a month. */
function prune(folder: string): void {
  const age = (path: string) => Date.now() - (statSync(path, {throwIfNoEntry: false})?.mtimeMs ?? 0);
  const stamp = join(folder, "pruned");
  if (age(stamp) < DAY) return;
  writeFileSync(stamp, "");
  for (const name of readdirSync(folder)) {
    if (/^[0-9a-f]{64}\./.test(name) && age(join(folder, name)) > KEEP_DAYS * DAY)
      rmSync(join(folder, name), {force: true});
  }
}

function touch(path: string): string {
  attempt(() => utimesSync(path, new Date(), new Date()));
  return path;
}

function withFile<T>(path: string, flags: string, use: (file: number) => T): T {
  const file = openSync(path, flags, 0o600);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}
