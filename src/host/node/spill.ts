// A cohort that is too large for memory, decoded once into a temporary file. The file holds participants' data, so it
// loses its name at once: nobody else can open it, and the system frees it however the process ends.
import {randomUUID} from "node:crypto";
import {closeSync, openSync, readSync, statfsSync, unlinkSync, writeSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import type {Spill, Spills} from "../../engine/host.js";
import {attempt} from "./attempt.js";

const [EMPTY, FILLED, CLOSED] = [0, 1, 2];

/** Linux's tmpfs and ramfs, whose files are memory. */
const IN_MEMORY = [0x01021994, 0x858458f6];

/** `threadsEnded` waits for every other thread that may be using a spill. */
export function diskSpills(threadsEnded: () => Promise<unknown> = async () => {}): Spills {
  return {
    open: (count, length) => attempt(() => open(count, length)),
    read({file, length, states}, slot, into, start = 0) {
      const read = () => readSync(file, into, 0, into.byteLength, 8 * (slot * length + start));
      return states[slot] === FILLED && attempt(read) === into.byteLength;
    },
    write({file, length, states}, slot, network) {
      const write = () => writeSync(file, network, 0, network.byteLength, 8 * slot * length);
      if (states[slot] === EMPTY && attempt(write) === network.byteLength)
        Atomics.compareExchange(states, slot, EMPTY, FILLED);
    },
    clear: ({states}) => void states.fill(EMPTY),
    close({file, states}) {
      states.fill(CLOSED);
      // The next file to be opened takes the same number, and a thread that is still writing would write into that.
      void threadsEnded().then(() => attempt(() => closeSync(file)));
    }
  };
}

function open(count: number, length: number): Spill | undefined {
  const {type, bavail, bsize} = statfsSync(tmpdir());
  if (IN_MEMORY.includes(type) || 8 * count * length > (bavail * bsize) / 4) return;
  const states = new Uint8Array(new SharedArrayBuffer(count));
  const path = join(tmpdir(), `netcohort-${randomUUID()}`);
  const file = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return {file, length, states};
}
